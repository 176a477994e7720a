/// Short vectors and small matrices, flat and row by row, for which a plain loop beats a library call and its start-up cost.
module internal LdsKernel.FSharp.Dense

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices

let dot (left: float[]) (right: float[]) : float =
    let mutable sum = 0.0

    for i in 0 .. left.Length - 1 do
        sum <- sum + left[i] * right[i]

    sum

/// origin + weight·direction
let along (origin: float[]) (weight: float) (direction: float[]) : float[] =
    let result = Array.zeroCreate origin.Length

    for i in 0 .. origin.Length - 1 do
        result[i] <- origin[i] + weight * direction[i]

    result

let scale (weight: float) (vector: float[]) : float[] =
    let result = Array.zeroCreate vector.Length

    for i in 0 .. vector.Length - 1 do
        result[i] <- weight * vector[i]

    result

let add (left: float[]) (right: float[]) : float[] = along left 1.0 right

let subtract (left: float[]) (right: float[]) : float[] = along left -1.0 right

let mean (vectors: float[][]) : float[] =
    Array.reduce add vectors |> scale (1.0 / float vectors.Length)

/// The index of the lowest entry, passing over NaN.
let lowest (values: float[]) : int =
    let mutable best = 0

    for index in 1 .. values.Length - 1 do
        if values[index] < values[best] || Double.IsNaN values[best] then
            best <- index

    best

let trace (size: int) (matrix: float[]) : float =
    let mutable sum = 0.0

    for i in 0 .. size - 1 do
        sum <- sum + matrix[i * size + i]

    sum

/// The symmetric matrix with the given entries at rows i and columns j ≤ i.
let inline symmetric (size: int) ([<InlineIfLambda>] entry: int -> int -> float) : float[] =
    let matrix = Array.zeroCreate (size * size)

    for i in 0 .. size - 1 do
        for j in 0..i do
            matrix[i * size + j] <- entry i j
            matrix[j * size + i] <- matrix[i * size + j]

    matrix

/// The part of a symmetric matrix that belongs to `count` variables from `first` on.
let block (size: int) (first: int) (count: int) (matrix: float[]) : float[] =
    symmetric count (fun i j -> matrix[(first + i) * size + first + j])

/// A multiple of the identity.
let diagonal (size: int) (value: float) : float[] =
    Array.init (size * size) (fun index -> if index % (size + 1) = 0 then value else 0.0)

/// The product of two square matrices.
let multiply (size: int) (left: float[]) (right: float[]) : float[] =
    let product = Array.zeroCreate (size * size)

    for row in 0 .. size - 1 do
        for inner in 0 .. size - 1 do
            for column in 0 .. size - 1 do
                product[row * size + column] <-
                    product[row * size + column]
                    + left[row * size + inner] * right[inner * size + column]

    product

/// M·x, for any matrix with as many columns as x has entries.
let apply (matrix: float[]) (vector: float[]) : float[] =
    let product = Array.zeroCreate (matrix.Length / vector.Length)

    for row in 0 .. product.Length - 1 do
        for column in 0 .. vector.Length - 1 do
            product[row] <- product[row] + matrix[row * vector.Length + column] * vector[column]

    product

/// J·S·Jᵀ: the covariance S of `size` variables, carried through the linear map J onto `rows` variables.
let transform (rows: int) (size: int) (map: float[]) (covariance: float[]) : float[] =
    let result = Array.zeroCreate (rows * rows)

    for row in 0 .. rows - 1 do
        for j in 0 .. size - 1 do
            let mutable entry = 0.0

            for i in 0 .. size - 1 do
                entry <- entry + map[row * size + i] * covariance[i * size + j]

            for other in 0..row do
                result[row * rows + other] <- result[row * rows + other] + entry * map[other * size + j]

        for other in 0 .. row - 1 do
            result[other * rows + row] <- result[row * rows + other]

    result

/// Adds weight·x·xᵀ to the matrix.
let addOuter (weight: float) (vector: ReadOnlySpan<float>) (matrix: Span<float>) : unit =
    for row in 0 .. vector.Length - 1 do
        for column in 0 .. vector.Length - 1 do
            let index = row * vector.Length + column
            matrix[index] <- matrix[index] + weight * (vector[row] * vector[column])

/// The least multiple of the widest vector that holds the count. The functions below pass over what is left of a
/// span after its whole vectors.
let inline padded (count: int) : int = (count + 7) &&& ~~~7

[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let addScaled (weight: float) (source: Span<float>) (target: Span<float>) : unit =
    let from = MemoryMarshal.Cast<float, Vector<float>> source
    let onto = MemoryMarshal.Cast<float, Vector<float>> target
    let weights = Vector weight

    for i in 0 .. from.Length - 1 do
        onto[i] <- Vector.MultiplyAddEstimate(weights, from[i], onto[i])

[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let dotPadded (left: Span<float>) (right: Span<float>) : float =
    let first = MemoryMarshal.Cast<float, Vector<float>> left
    let second = MemoryMarshal.Cast<float, Vector<float>> right
    // Four sums, so that no addition waits for the one before.
    let mutable sum0 = Vector<float>.Zero
    let mutable sum1 = sum0
    let mutable sum2 = sum0
    let mutable sum3 = sum0
    let mutable i = 0

    while i < first.Length - 3 do
        sum0 <- Vector.MultiplyAddEstimate(first[i], second[i], sum0)
        sum1 <- Vector.MultiplyAddEstimate(first[i + 1], second[i + 1], sum1)
        sum2 <- Vector.MultiplyAddEstimate(first[i + 2], second[i + 2], sum2)
        sum3 <- Vector.MultiplyAddEstimate(first[i + 3], second[i + 3], sum3)
        i <- i + 4

    while i < first.Length do
        sum0 <- Vector.MultiplyAddEstimate(first[i], second[i], sum0)
        i <- i + 1

    Vector.Sum(sum0 + sum1 + (sum2 + sum3))

/// The weighted sums of two stretches of an array, which share each load of a weight. An odd last weight is left out.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let dotPair<'L, 'V when 'L: struct and 'L :> ILanes<'V> and 'V: struct>
    (weights: Span<'V>)
    (values: float[])
    (first: int)
    (second: int)
    (firstSum: outref<'V>)
    (secondSum: outref<'V>)
    : unit =
    let lanes = Unchecked.defaultof<'L>
    let left = &MemoryMarshal.GetReference(Span(values, first, weights.Length))
    let right = &MemoryMarshal.GetReference(Span(values, second, weights.Length))
    let weight = &MemoryMarshal.GetReference weights
    let mutable leftEven = lanes.Splat 0.0
    let mutable leftOdd = leftEven
    let mutable rightEven = leftEven
    let mutable rightOdd = leftEven
    let mutable k = 0n

    while k < nativeint (weights.Length - 1) do
        let even = Unsafe.Add(&weight, k)
        let odd = Unsafe.Add(&weight, k + 1n)
        leftEven <- lanes.MultiplyAdd(even, lanes.Splat(Unsafe.Add(&left, k)), leftEven)
        leftOdd <- lanes.MultiplyAdd(odd, lanes.Splat(Unsafe.Add(&left, k + 1n)), leftOdd)
        rightEven <- lanes.MultiplyAdd(even, lanes.Splat(Unsafe.Add(&right, k)), rightEven)
        rightOdd <- lanes.MultiplyAdd(odd, lanes.Splat(Unsafe.Add(&right, k + 1n)), rightOdd)
        k <- k + 2n

    firstSum <- lanes.Add(leftEven, leftOdd)
    secondSum <- lanes.Add(rightEven, rightOdd)

/// The same memory as vectors, whose indices are checked.
let inline asVectors<'V when 'V: struct and 'V: (new: unit -> 'V) and 'V :> ValueType>
    (values: Span<float>)
    : Span<'V> =
    MemoryMarshal.Cast<float, 'V> values

/// The same memory as whole numbers, which compare faster.
let inline asBits (values: Span<float>) : Span<int64> = MemoryMarshal.Cast<float, int64> values
