/// Finds the mixture of a given size by EM from several seedings.
module internal LdsKernel.FSharp.MixtureSearch

open System
open LdsKernel.FSharp.MixtureEm

/// As many starts as k-means has.
[<Literal>]
let private Seedings = 10

/// Every seeding gets this many steps, and the few best go on to the end (Biernacki, Celeux and Govaert 2003).
[<Literal>]
let private TrialSteps = 8

[<Literal>]
let private Finalists = 3

/// A cap for overlapping clusters, where EM crawls.
[<Literal>]
let private MostSteps = 200

/// Five deviations in each coordinate, squared. Further out, an estimate is no likelier to be a seed.
[<Literal>]
let private FarOut = 25.0

/// The k clusters start with this share of the whole spread between them, so that seeds can tell them apart.
[<Literal>]
let private StartingSpread = 0.25

/// Up to this count, one of the plain seedings all but surely has a centre in each cluster.
[<Literal>]
let FewClusters = 8

/// A centre moves for no less gain in log-likelihood than this, which EM may have left undone.
[<Literal>]
let private LeastGain = 1.0

let private evenly (spread: float[]) (centres: float[][]) : Mixture =
    {
        Centres = centres
        Weights = Array.create centres.Length (1.0 / float centres.Length)
        Spread = spread
    }

/// One cluster, whose spread is that of the whole collection.
let single (scheduler: IScheduler) (sample: Sample) : Scored =
    let n = sample.Dimension

    let medianOf (value: Gaussian -> float) =
        Quantile.median (Array.map value sample.Estimates)

    let centre = Array.init n (fun j -> medianOf (fun estimate -> estimate.Mean[j]))

    let variance =
        medianOf (fun estimate -> let offset = Dense.subtract estimate.Mean centre in Dense.dot offset offset)

    evenly (Dense.add sample.Resolution (Dense.diagonal n variance)) [| centre |]
    |> refine scheduler MostSteps sample

/// Adds centres to those that are kept, by k-means++ (Arthur and Vassilvitskii 2007), in which each of many is the best
/// of a few draws. An estimate's chance also grows with its precision, and stops growing far from all centres.
let private seed
    (scheduler: IScheduler)
    (random: Random)
    (sample: Sample)
    (k: int)
    (spread: float[])
    (kept: float[][])
    : Mixture =
    let around (centres: float[][]) =
        expectations scheduler sample (evenly spread centres)

    let distancesTo (centres: float[][]) =
        let values = around centres
        Array.init centres.Length (fun index -> values (fun expected -> expected.Distances[index]))

    let logVolumes = around [| sample.Estimates[0].Mean |] _.LogDeterminant
    let least = Array.min logVolumes

    let precisions =
        logVolumes |> Array.map (fun logVolume -> exp (0.5 * (least - logVolume)))

    let rec grow (centres: float[][]) (nearest: float[]) =
        let chances = Array.map2 (*) precisions nearest

        let draws =
            match centres.Length with
            | placed when placed = k -> 0
            | placed when placed = 0 || k <= FewClusters -> 1
            | _ -> 2 + int (log (float k))

        match Array.init draws (fun _ -> Randomness.tryDraw random chances) |> Array.choose id with
        | [||] -> evenly spread centres
        | drawn ->
            let candidates = drawn |> Array.map (fun index -> sample.Estimates[index].Mean)
            let closer = distancesTo candidates |> Array.map (Array.map2 min nearest)
            let best = Dense.lowest (Array.map (Dense.dot precisions) closer)
            grow (Array.append centres [| candidates[best] |]) closer[best]

    let farOut = Array.create precisions.Length (FarOut * float sample.Dimension)
    grow kept (Array.fold (Array.map2 min) farOut (if kept.Length = 0 then [||] else distancesTo kept))

/// EM cannot take a centre from a cluster that has two to one that has none. So the centre that would be missed least
/// is seeded anew, for as long as that helps (Fritzke, "The LBG-U method for vector quantization", 1997).
let rec private relocate
    (scheduler: IScheduler)
    (random: Random)
    (sample: Sample)
    (moves: int)
    (found: Scored)
    : Scored =
    let mixture = found.Mixture
    let values = expectations scheduler sample mixture

    let loss (cluster: int) =
        values (fun expected -> expected.Responsibilities[cluster])
        |> Array.sumBy (fun share -> -log(max Double.Epsilon (1.0 - share)))

    let k = mixture.Centres.Length

    let moved =
        Array.removeAt (Dense.lowest (Array.init k loss)) mixture.Centres
        |> seed scheduler random sample k mixture.Spread
        |> refine scheduler TrialSteps sample

    if moved.Count = k && moved.LogLikelihood > found.LogLikelihood + LeastGain then
        match refine scheduler MostSteps sample moved.Mixture with
        | better when moves > 1 -> relocate scheduler random sample (moves - 1) better
        | better -> better
    else
        found

/// A few steps from one seeding. The collection's shape may be that of its clusters, or only that of the lines between
/// them, so the spread starts either round or in that shape.
let trial (scheduler: IScheduler) (random: Random) (sample: Sample) (whole: Scored) (isRound: bool) (k: int) : Scored =
    let n = sample.Dimension
    let shaped = Dense.scale (StartingSpread / float k) whole.Mixture.Spread

    let spread =
        if isRound then
            Dense.diagonal n (Dense.trace n shaped / float n)
        else
            shaped

    seed scheduler random sample k spread Array.empty
    |> refine scheduler TrialSteps sample

/// The best mixture of k clusters that is found, or of fewer if there are fewer distinct estimates.
let best (scheduler: IScheduler) (random: Random) (sample: Sample) (whole: Scored) (k: int) : Scored =
    let randoms = Randomness.split Seedings random

    if k = 1 then
        whole
    else
        Scheduler.init scheduler Seedings (fun index -> trial scheduler randoms[index] sample whole (index % 2 = 1) k)
        |> Array.sortByDescending _.LogLikelihood
        |> Array.take Finalists
        |> Scheduler.map scheduler (fun trial -> refine scheduler MostSteps sample trial.Mixture)
        |> Array.maxBy _.LogLikelihood
        |> function
            | found when k > FewClusters -> relocate scheduler random sample k found
            | found -> found
