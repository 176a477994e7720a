/// The tiled vector loops, at sizes that leave every kind of remainder, against Math.NET and plain sums.
module LdsKernel.Properties.RowsLaws

open System
open System.Numerics
open FsCheck
open MathNet.Numerics.LinearAlgebra
open LdsKernel.FSharp

let private rowsNear tolerance (expected: Matrix<float>) (actual: float[][]) =
    allNear tolerance (Array.concat (expected.ToRowArrays())) (Array.concat actual)

[<Law(60)>]
let ``products of rows are those of matrices`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed

    let length =
        if random.Next 4 = 0 then
            random.Next(1020, 2100)
        else
            random.Next(1, 40)

    let left, right =
        gaussianMatrix random (random.Next(1, 14)) length, gaussianMatrix random (random.Next(1, 14)) length

    let weights =
        (gaussianMatrix random 3 left.RowCount).Map(fun weight -> if random.Next 6 = 0 then 0.0 else weight)

    rowsNear 1e-10 (left.TransposeAndMultiply right) (Rows.products (left.ToRowArrays()) (right.ToRowArrays()))
    rowsNear 1e-10 (left.TransposeAndMultiply left) (Rows.gram (left.ToRowArrays()))
    rowsNear 1e-12 (weights * left) (Rows.multiply (weights.ToRowArrays()) (left.ToRowArrays()))

[<Law(60)>]
let ``the factor of chosen variables is Cholesky's`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed
    let size = random.Next(1, 40)
    let root = gaussianMatrix random size (3 * size)
    let covariance = root.TransposeAndMultiply root

    let chosen =
        Array.randomSampleWith random (random.Next(1, size + 1)) [| 0 .. size - 1 |]

    let expected =
        CreateMatrix
            .Dense(chosen.Length, chosen.Length, (fun i j -> covariance[chosen[i], chosen[j]]))
            .Cholesky()
            .Factor

    Rows.factorOf 0.0 chosen (covariance.ToRowArrays())
    |> Array.map (fun row -> Array.append row (Array.zeroCreate (chosen.Length - row.Length)))
    |> rowsNear 1e-10 expected

[<Law(60)>]
let ``weights that go round the signals make a filter`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed
    let width, lags, length = random.Next(1, 4), random.Next(1, 8), random.Next(8, 60)

    let signals, weights =
        Array.init width (fun _ -> whiteNoise random length), whiteNoise random (width * lags)

    let target = Array.zeroCreate length
    Signals.addWeighted weights signals target (lags - 1)

    let expected t =
        if t < lags - 1 then
            0.0
        else
            weights
            |> Array.mapi (fun j weight -> weight * signals[j % width][t - lags + 1 + j / width])
            |> Array.sum

    allNear 1e-12 (Array.init length expected) target

[<Law(40)>]
let ``the peak of a periodogram is the highest of the plain transforms`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed
    let length, decay = random.Next(12, 150), float (random.Next 3) * 0.02
    let signals = Array.init (random.Next(1, 6)) (fun _ -> whiteNoise random length)

    let envelope =
        Array.init (int (min (float length) (3.0 / decay))) (fun t -> exp (-decay * float t))

    let size = int (BitOperations.RoundUpToPowerOf2(uint (3 * envelope.Length / 2)))

    let powerAt angle =
        signals
        |> Array.sumBy (fun signal ->
            envelope
            |> Array.mapi (fun t weight -> Complex.FromPolarCoordinates(weight * signal[t], angle * float t))
            |> Array.reduce (+)
            |> fun sum -> 2.0 * sum.Magnitude ** 2.0 / Dense.dot envelope envelope)

    let term, gain = (Periodogram.peaksAt Scheduler.sequential 0 [| signals |] decay)[0]
    near 1e-9 (Array.max (Array.init size (fun bin -> powerAt (Math.Tau * float bin / float size)))) gain

    if not term.IsReal then
        near 1e-9 gain (powerAt term.Angle)
