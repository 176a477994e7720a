/// Clustering that knows each estimate's uncertainty.
module internal LdsKernel.FSharp.Weighted

open System
open MathNet.Numerics.Distributions

/// The search runs on a sample of this many estimates, or this many for each cluster, so its time is bounded.
[<Literal>]
let private SampleSize = 1024

[<Literal>]
let private SamplePerCluster = 50

/// Steps on the whole collection, after the search, which has left them little to do.
[<Literal>]
let private PolishingSteps = 4

/// An estimate within this Mahalanobis distance of a centre is that centre, and cannot start another cluster.
[<Literal>]
let private Coincident = 1e-3

/// A moved cluster gets this much more weight than would tie for its estimate.
[<Literal>]
let private WinningMargin = 1.01

let private placeBlock (mixture: Mixture) (block: EstimateBlock) : Placement[] =
    let expected = Mixture.expect mixture block
    let values = Columns.toValues block.Count

    let shares, distances =
        Array.map values expected.Responsibilities, Array.map values expected.Distances

    let logDensities = values expected.LogDensity

    Array.init block.Count (fun index ->
        let mutable best = 0

        for cluster in 1 .. shares.Length - 1 do
            if shares[cluster][index] > shares[best][index] then
                best <- cluster

        {
            Cluster = best
            Distance = sqrt (distances[best][index])
            Probability = ValueSome(shares[best][index])
            Typicality = logDensities[index] + log (shares[best][index])
        })

let private placeAll (scheduler: IScheduler) (mixture: Mixture) (blocks: EstimateBlock[]) : Placement[] =
    Scheduler.map scheduler (placeBlock mixture) blocks |> Array.concat

/// The most probable cluster, with the Mahalanobis distance to its centre.
let place (mixture: Mixture) (estimate: Gaussian) : Placement =
    placeBlock mixture (Mixture.blockOf [| estimate |]) |> Array.exactlyOne

/// The Mahalanobis distance between two estimates, were they of one cluster.
let distance (mixture: Mixture) (first: Gaussian) (second: Gaussian) : float =
    let covariance =
        Dense.along (Dense.add first.Covariance second.Covariance) 2.0 mixture.Spread

    sqrt (max 0.0 (Gaussian.squaredDistance first.Mean { second with Covariance = covariance }))

/// The distance that a Gaussian error exceeds once in ten thousand times.
let ordinaryDistance (mixture: Mixture) : float =
    sqrt (ChiSquared.InvCDF(float mixture.Centres[0].Length, 0.9999))

/// A cluster that is nobody's most probable moves to the estimate that is worst explained, with the weight to win it.
let rec private occupy
    (scheduler: IScheduler)
    (sample: MixtureEm.Sample)
    (tries: int)
    (mixture: Mixture)
    : Mixture * Placement[] =
    let placements = placeAll scheduler mixture sample.Blocks
    let sizes = Labels.sizes mixture.Centres.Length (placements |> Array.map _.Cluster)

    match Array.tryFindIndex ((=) 0) sizes with
    | Some empty when tries > 0 ->
        let worst =
            placements
            |> Array.map (fun at -> if sizes[at.Cluster] > 1 then -at.Distance else 0.0)
            |> Dense.lowest

        let at = placements[worst]

        let density =
            mixture.Weights[at.Cluster]
            * Mixture.densityRatio sample.Dimension (at.Distance * at.Distance)

        let weights =
            Array.updateAt empty (max (WinningMargin * density) (1.0 / float placements.Length)) mixture.Weights

        if at.Distance < Coincident then
            mixture, placements
        else
            { mixture with
                Centres = Array.updateAt empty sample.Estimates[worst].Mean mixture.Centres
                Weights = Dense.scale (1.0 / Array.sum weights) weights
            }
            |> occupy scheduler sample (tries - 1)
    | _ -> mixture, placements

/// Places estimates in a mixture that was found some other way, leaving no cluster empty that could be filled.
let settle (scheduler: IScheduler) (estimates: Gaussian[]) (mixture: Mixture) : Mixture * Placement[] =
    occupy scheduler (MixtureEm.sampleOf scheduler estimates) (2 * mixture.Centres.Length) mixture

/// The mixture of k clusters, or of the best count up to `furthest`, with the placements and the scores of the counts.
/// The sample is sized for `most` clusters, and `few` is that of `MixtureCount.criterion`.
let cluster
    (scheduler: IScheduler)
    (random: Random)
    (k: int option)
    (most: int, furthest: int, few: float)
    (estimates: Gaussian[])
    : Mixture * Placement[] * (int * float)[] =
    let size = max SampleSize (SamplePerCluster * defaultArg k most)
    let isSampled = estimates.Length > size
    let sample = MixtureEm.sampleOf scheduler (Randomness.sample random size estimates)

    let whole =
        if isSampled then
            MixtureEm.widen scheduler estimates sample
        else
            sample

    let single, seed = MixtureSearch.single scheduler sample, random.Next()
    // Each count starts from the same generator, so asking for the count that was chosen gives the same clusters,
    // unless it is so large as to get a larger sample.
    let search k =
        MixtureSearch.best scheduler (Randomness.ofSeed seed) sample single k

    let scout k =
        MixtureSearch.trial scheduler (Randomness.ofSeed seed) sample single true k

    let found, scores =
        match k with
        | Some k -> (search k).Mixture, Array.empty
        | None ->
            MixtureCount.explore scheduler sample scout search furthest
            |> MixtureCount.choose scheduler sample few

    let polished =
        if isSampled then
            (MixtureEm.refine scheduler PolishingSteps whole found).Mixture
        else
            found

    let mixture, placements = occupy scheduler whole (2 * found.Centres.Length) polished
    mixture, placements, scores
