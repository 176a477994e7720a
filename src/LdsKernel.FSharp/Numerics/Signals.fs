/// Arithmetic on vectors of any length. `TensorPrimitives` takes longer to start than most of these take to finish, and
/// has no way to share one load among several sums.
module internal LdsKernel.FSharp.Signals

open System
open System.Numerics
open System.Numerics.Tensors
open System.Runtime.CompilerServices
open System.Runtime.InteropServices

/// Unchecked, so each caller first slices its spans to one length.
let inline private at (values: Span<float>) (t: int) : Vector<float> =
    Vector.LoadUnsafe(&MemoryMarshal.GetReference values, unativeint t)

let inline private put (values: Span<float>) (t: int) (vector: Vector<float>) : unit =
    Vector.StoreUnsafe(vector, &MemoryMarshal.GetReference values, unativeint t)

let inline private fused (a: Vector<float>) (b: Vector<float>) (c: Vector<float>) : Vector<float> =
    Vector.MultiplyAddEstimate(a, b, c)

/// Over the first so many entries.
let dotBefore (count: int) (left: float[]) (right: float[]) : float =
    let whole = count &&& -Vector<float>.Count
    let mutable sum = Dense.dotPadded (Span(left, 0, whole)) (Span(right, 0, whole))

    for t in whole .. count - 1 do
        sum <- sum + left[t] * right[t]

    sum

let dot (left: float[]) (right: float[]) : float = dotBefore left.Length left right

/// The products of four rows from `first` on with each of two others, over a range of entries, row by row.
let dotTile
    (from: int)
    (count: int)
    (rows: float[][])
    (first: int)
    (left: float[])
    (right: float[])
    (sums: float[])
    : unit =
    Jit.optimizeNow ()
    let a = Span(rows[first], from, count)
    let b = Span(rows[first + 1], from, count)
    let c = Span(rows[first + 2], from, count)
    let d = Span(rows[first + 3], from, count)
    let x = Span(left, from, count)
    let y = Span(right, from, count)
    let zero, whole = Vector<float>.Zero, count &&& -Vector<float>.Count
    let mutable ax, bx, cx, dx = zero, zero, zero, zero
    let mutable ay, by, cy, dy = zero, zero, zero, zero
    let mutable t = 0

    while t < whole do
        ax <- fused (at a t) (at x t) ax
        ay <- fused (at a t) (at y t) ay
        bx <- fused (at b t) (at x t) bx
        by <- fused (at b t) (at y t) by
        cx <- fused (at c t) (at x t) cx
        cy <- fused (at c t) (at y t) cy
        dx <- fused (at d t) (at x t) dx
        dy <- fused (at d t) (at y t) dy
        t <- t + Vector<float>.Count

    sums[0] <- Vector.Sum ax
    sums[1] <- Vector.Sum ay
    sums[2] <- Vector.Sum bx
    sums[3] <- Vector.Sum by
    sums[4] <- Vector.Sum cx
    sums[5] <- Vector.Sum cy
    sums[6] <- Vector.Sum dx
    sums[7] <- Vector.Sum dy

    for rest in from + whole .. from + count - 1 do
        for row in 0..3 do
            sums[2 * row] <- sums[2 * row] + rows[first + row][rest] * left[rest]
            sums[2 * row + 1] <- sums[2 * row + 1] + rows[first + row][rest] * right[rest]

/// target += weight·source, over `count` entries of each, from an index of each on.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let addScaledAt (weight: float) (source: float[]) (from: int) (target: float[]) (onto: int) (count: int) : unit =
    let terms = Span(source, from, count)
    let sums = Span(target, onto, count)
    Dense.addScaled weight terms sums

    for t in count &&& -Vector<float>.Count .. count - 1 do
        sums[t] <- sums[t] + weight * terms[t]

let addScaled (weight: float) (source: float[]) (target: float[]) : unit =
    addScaledAt weight source 0 target 0 source.Length

/// Adds Σ weightⱼ·signalⱼ to the target, from an index to its end. Further weights go round the signals again, each time
/// one sample later, which makes a filter. A signal whose weight is zero is not read.
let addWeighted (weights: float[]) (signals: float[][]) (target: float[]) (onto: int) : unit =
    Jit.optimizeNow ()
    let width, count = signals.Length, target.Length - onto
    let sums = Span(target, onto, count)
    let mutable j = 0

    while j < weights.Length do
        if
            j + 3 < weights.Length
            && weights[j] * weights[j + 1] * weights[j + 2] * weights[j + 3] <> 0.0
        then
            let a = Span(signals[j % width], j / width, count)
            let b = Span(signals[(j + 1) % width], (j + 1) / width, count)
            let c = Span(signals[(j + 2) % width], (j + 2) / width, count)
            let d = Span(signals[(j + 3) % width], (j + 3) / width, count)

            let wa, wb, wc, wd =
                Vector weights[j], Vector weights[j + 1], Vector weights[j + 2], Vector weights[j + 3]

            let mutable t = 0

            while t <= count - Vector<float>.Count do
                put sums t (fused wd (at d t) (fused wc (at c t) (fused wb (at b t) (fused wa (at a t) (at sums t)))))
                t <- t + Vector<float>.Count

            for rest in t .. count - 1 do
                sums[rest] <-
                    sums[rest]
                    + wa[0] * a[rest]
                    + wb[0] * b[rest]
                    + wc[0] * c[rest]
                    + wd[0] * d[rest]

            j <- j + 4
        else
            if weights[j] <> 0.0 then
                addScaledAt weights[j] signals[j % width] (j / width) target onto count

            j <- j + 1

/// Entry by entry.
let product (left: float[]) (right: float[]) : float[] =
    let result = GC.AllocateUninitializedArray<float> left.Length
    TensorPrimitives.Multiply<float>(ReadOnlySpan left, ReadOnlySpan right, Span result)
    result

let multiplyInPlace (factors: float[]) (target: float[]) : unit =
    TensorPrimitives.Multiply<float>(ReadOnlySpan target, ReadOnlySpan factors, Span target)

let normalized (vector: float[]) : float[] =
    Dense.scale (1.0 / sqrt (dot vector vector)) vector
