/// Products of two signals at hundreds of lags, with the lags side by side in vector lanes.
module internal LdsKernel.FSharp.Correlation

open System
open System.Numerics
open System.Runtime.Intrinsics
open LdsKernel.FSharp.LaggedProducts

/// Samples in a block, which with its lags stays in the first-level cache.
[<Literal>]
let private Block = 1024

/// Copies centred samples from an index on, and zeros past the end of the signal.
let private copyWith<'L, 'V when 'L: struct and 'L :> ILanes<'V> and 'V: struct>
    (signal: inref<Centred>)
    (from: int)
    (target: Span<float>)
    : unit =
    Jit.optimizeNow ()
    let lanes = Unchecked.defaultof<'L>
    let source = signal.Samples.Span.Slice from
    let count = min source.Length target.Length
    let pivots = lanes.Splat signal.Pivot
    let mutable t = 0

    while t <= count - lanes.Count do
        lanes.Store(lanes.Subtract(lanes.Load(source, t), pivots), target, t)
        t <- t + lanes.Count

    for rest in t .. count - 1 do
        target[rest] <- source[rest] - signal.Pivot

    target.Slice(count).Clear()

/// Adds four vectors of lags. Samples one vector apart meet the same later samples, so each load serves twice.
let private addLagsWith<'L, 'V when 'L: struct and 'L :> ILanes<'V> and 'V: struct>
    (early: ReadOnlySpan<float>)
    (late: ReadOnlySpan<float>)
    (sums: Span<float>)
    : unit =
    Jit.optimizeNow ()
    let lanes = Unchecked.defaultof<'L>
    let width = lanes.Count
    let before = Span.op_Implicit sums: ReadOnlySpan<float>
    let mutable first0 = lanes.Splat 0.0
    let mutable first1 = first0
    let mutable first2 = first0
    let mutable first3 = first0
    let mutable second0 = first0
    let mutable second1 = first0
    let mutable second2 = first0
    let mutable second3 = first0
    let mutable start = 0

    while start < early.Length do
        for t in start .. start + width - 1 do
            let first = lanes.Splat early[t]
            let second = lanes.Splat early[t + width]
            let late1 = lanes.Load(late, t + width)
            let late2 = lanes.Load(late, t + 2 * width)
            let late3 = lanes.Load(late, t + 3 * width)
            first0 <- lanes.MultiplyAdd(first, lanes.Load(late, t), first0)
            first1 <- lanes.MultiplyAdd(first, late1, first1)
            first2 <- lanes.MultiplyAdd(first, late2, first2)
            first3 <- lanes.MultiplyAdd(first, late3, first3)
            second0 <- lanes.MultiplyAdd(second, late1, second0)
            second1 <- lanes.MultiplyAdd(second, late2, second1)
            second2 <- lanes.MultiplyAdd(second, late3, second2)
            second3 <- lanes.MultiplyAdd(second, lanes.Load(late, t + 4 * width), second3)

        start <- start + 2 * width

    lanes.Store(lanes.Add(lanes.Load(before, 0), lanes.Add(first0, second0)), sums, 0)
    lanes.Store(lanes.Add(lanes.Load(before, width), lanes.Add(first1, second1)), sums, width)
    lanes.Store(lanes.Add(lanes.Load(before, 2 * width), lanes.Add(first2, second2)), sums, 2 * width)
    lanes.Store(lanes.Add(lanes.Load(before, 3 * width), lanes.Add(first3, second3)), sums, 3 * width)

/// The entries that the sums for so many lags take.
let roomFor (lags: int) : int = (lags + 31) &&& ~~~31

let private addProductsWith<'L, 'V when 'L: struct and 'L :> ILanes<'V> and 'V: struct>
    (scheduler: IScheduler)
    (early: inref<Centred>)
    (late: inref<Centred>)
    (lags: int)
    (sums: Span<float>)
    : unit =
    let group = 4 * Unchecked.defaultof<'L>.Count
    let scratch = Scratch.Rent(2 * Block + sums.Length)

    for start in 0..Block .. early.Samples.Length - 1 do
        scheduler.Checkpoint()
        let count = (min Block (early.Samples.Length - start) + 15) &&& ~~~15
        let earlyBlock = scratch.Span.Slice(0, count)
        let lateBlock = scratch.Span.Slice(Block, count + sums.Length)
        copyWith<'L, 'V> &early start earlyBlock
        copyWith<'L, 'V> &late start lateBlock

        for lag in 0..group .. lags - 1 do
            addLagsWith<'L, 'V>
                (Span.op_Implicit earlyBlock)
                (Span.op_Implicit (lateBlock.Slice lag))
                (sums.Slice(lag, group))

    scratch.Return()

/// Adds Σ early(t)·late(t + k) over all t, for each k below `lags`. The signals have one length and no gaps.
let addProducts (scheduler: IScheduler) (early: Centred) (late: Centred) (lags: int) (sums: float[]) : unit =
    if Vector512.IsHardwareAccelerated then
        addProductsWith<Lanes512, Vector512<float>> scheduler &early &late lags (Span(sums, 0, roomFor lags))
    else
        addProductsWith<LanesUsual, Vector<float>> scheduler &early &late lags (Span(sums, 0, roomFor lags))

/// Those sums alone.
let products (scheduler: IScheduler) (early: Centred) (late: Centred) (lags: int) : float[] =
    let sums = Array.zeroCreate (roomFor lags)
    addProducts scheduler early late lags sums
    if sums.Length = lags then sums else Array.sub sums 0 lags

/// `products` for signals that are centred already.
let ofArrays (scheduler: IScheduler) (early: float[]) (late: float[]) (lags: int) : float[] =
    let centred (values: float[]) =
        {
            Samples = ReadOnlyMemory values
            Pivot = 0.0
        }

    products scheduler (centred early) (centred late) lags
