namespace LdsKernel.FSharp

open System
open System.Buffers
open System.Runtime.CompilerServices

/// Pooled working memory of unspecified content, which starts on a cache line so that vectors do not straddle two.
[<Struct; NoEquality; NoComparison>]
type internal Scratch =
    private
        {
            Buffer: float[]
            Start: int
            Length: int
        }

    static member Rent(length: int) : Scratch =
        let buffer = ArrayPool<float>.Shared.Rent(length + 8)
        // The collector may move the array later, which costs speed and nothing else.
        let address = Unsafe.ByteOffset(&Unsafe.NullRef<float>(), &buffer[0])

        {
            Buffer = buffer
            Start = int (-address &&& 63n) / sizeof<float>
            Length = length
        }

    member this.Span: Span<float> = Span(this.Buffer, this.Start, this.Length)

    member this.Return() : unit =
        ArrayPool<float>.Shared.Return this.Buffer

/// Pooled arrays that all go back at once. Garbage stops every core while it is collected, so a fit leaves little.
[<Sealed>]
type internal Arena() =
    let taken = ResizeArray<float[]>(8)

    /// Zeros, and after them any number of entries of unspecified content.
    member _.Take(length: int) : float[] =
        let array = ArrayPool<float>.Shared.Rent length
        Span(array, 0, length).Clear()
        taken.Add array
        array

    /// Zeros, and nothing after them.
    member this.Exactly(length: int) : Memory<float> = Memory(this.Take length, 0, length)

    interface IDisposable with
        member _.Dispose() =
            for array in taken do
                ArrayPool<float>.Shared.Return array
