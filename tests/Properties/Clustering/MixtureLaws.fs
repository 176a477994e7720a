/// The mixture of uncertain estimates, and the choice of a count.
module LdsKernel.Properties.MixtureLaws

open System
open MathNet.Numerics.LinearAlgebra
open FsCheck
open LdsKernel.FSharp

let private covariance (random: Random) (n: int) (deviation: float) =
    let root = gaussianMatrix random n (n + 2) * deviation
    root * root.Transpose()

/// Estimates scattered about the centres by their own errors.
let private scattered (random: Random) (centres: float[][]) (count: int) (deviation: unit -> float) =
    Array.init count (fun index ->
        let centre = centres[index % centres.Length]
        let own = covariance random centre.Length (deviation ())

        let error =
            own.Cholesky().Factor * CreateVector.Dense(whiteNoise random centre.Length)

        {
            Mean = Dense.add centre (error.ToArray())
            Covariance = own.ToRowMajorArray()
        })

[<Law>]
let ``a placement follows the Student-t density written out`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed
    let n, k = random.Next(1, 7), random.Next(1, 6)
    let spread = covariance random n 0.1

    let mixture =
        {
            Centres = Array.init k (fun _ -> whiteNoise random n)
            Weights = Array.init k (fun _ -> 0.1 + random.NextDouble())
            Spread = spread.ToRowMajorArray()
        }

    for estimate in scattered random mixture.Centres 5 (fun () -> 10.0 ** (4.0 * random.NextDouble() - 3.0)) do
        let scale = spread + CreateMatrix.Dense(n, n, estimate.Covariance)

        let squares =
            mixture.Centres
            |> Array.map (fun centre ->
                let offset = CreateVector.Dense(Dense.subtract estimate.Mean centre) in offset * scale.Solve offset)

        let densities =
            Array.map2
                (fun weight square -> weight * (1.0 + square / 4.0) ** (-0.5 * float (4 + n)))
                mixture.Weights
                squares

        let placed = Weighted.place mixture estimate

        same (Array.IndexOf(densities, Array.max densities)) placed.Cluster
        near 1e-8 (Array.max densities / Array.sum densities) placed.Probability.Value
        near 1e-8 (sqrt squares[placed.Cluster]) placed.Distance

[<Law(30)>]
let ``precise estimates find the centres, however wild the vague ones`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed
    let n, k = random.Next(1, 4), random.Next(2, 5)

    let centres =
        Array.init k (fun cluster -> whiteNoise random n |> Array.updateAt 0 (float cluster))

    let estimates =
        scattered random centres (40 * k) (fun () -> if random.Next 2 = 0 then 0.003 else 3.0)

    let mixture, placements, _ =
        Weighted.cluster Scheduler.sequential random (Some k) (k, k, 0.0) estimates

    for centre in centres do
        atMost 0.02 (mixture.Centres |> Array.map (separation centre) |> Array.min)

    same k (placements |> Array.distinctBy _.Cluster).Length

[<Law(30)>]
let ``no cluster is empty, even where there is only one cloud`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed
    let k = random.Next(2, 9)

    let estimates =
        scattered random [| whiteNoise random 2 |] (random.Next(k, 60)) (fun () -> 0.05)

    let _, placements, _ =
        Weighted.cluster Scheduler.sequential random (Some k) (k, k, 0.0) estimates

    same k (placements |> Array.distinctBy _.Cluster).Length

[<Law(30)>]
let ``the elbow counts tight clusters, near or far apart`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed
    let k = random.Next(2, 7)

    let centres =
        Array.init k (fun cluster -> Array.updateAt cluster (2.0 ** (4.0 * random.NextDouble())) (Array.zeroCreate 8))

    let points =
        Array.init (30 * k) (fun index -> Dense.along centres[index % k] 0.05 (whiteNoise random 8))
        |> Points.ofRows

    same
        k
        (fst (
            Elbow.choose points.Count 12 (fun count ->
                (KMeans.cluster Scheduler.sequential random 10 count points).Inertia)
        ))

[<Law>]
let ``a linear map carries a normal distribution exactly`` (DoNotSize seed) =
    let random = Randomness.ofSeed seed
    let n, m = random.Next(1, 6), random.Next(1, 6)

    let own, map, mean =
        covariance random n 1.0, gaussianMatrix random m n, whiteNoise random n

    let image =
        Gaussian.map
            (Dense.apply (map.ToRowMajorArray()))
            {
                Mean = mean
                Covariance = own.ToRowMajorArray()
            }

    allNear 1e-10 ((map * CreateVector.Dense mean).ToArray()) image.Mean
    allNear 1e-9 ((map * own * map.Transpose()).ToRowMajorArray()) image.Covariance
