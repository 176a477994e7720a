/// The modes that the members of a cluster share, with how far they vary beyond their errors, as real machines do.
module internal LdsKernel.FSharp.UsualModes

open System

/// Fewer members than this say too little of how modes vary.
[<Literal>]
let private FewestMembers = 5

/// A sighting this many robust deviations from the median is a misfit or a fault, and is left out.
[<Literal>]
let private Gross = 6.0

/// Modes describe a cluster only if this share of its members show enough of them.
[<Literal>]
let private Described = 0.8

/// A new mode is a resonance, damped less than this. Broader ones come and go with the colour of the noise.
[<Literal>]
let private LightDamping = 0.2

/// The weighted mean, and the variance of a new member's true value about it: that between members (DerSimonian and Laird,
/// 1986), and that of the mean.
let private pooled (values: float[]) (variances: float[]) : float * float =
    let median = Quantile.median values
    let offsets = values |> Array.map (fun value -> value - median)

    let meanBy (weights: float[]) =
        Dense.dot weights offsets / Array.sum weights

    let weights = variances |> Array.map (fun variance -> 1.0 / variance)
    let mean, total = meanBy weights, Array.sum weights

    let scatter =
        Dense.dot weights (offsets |> Array.map (fun offset -> pown (offset - mean) 2))

    let between =
        max 0.0 (scatter - float (values.Length - 1))
        / max 1e-300 (total - Dense.dot weights weights / total)

    let widened = variances |> Array.map (fun variance -> 1.0 / (variance + between))
    median + meanBy widened, between + 1.0 / Array.sum widened

let private withoutGross (part: Sighting -> float) (variance: Sighting -> float) (seen: Sighting[]) : Sighting[] =
    let median = Quantile.median (Array.map part seen)

    let deviation =
        Quantile.deviation (seen |> Array.map (fun one -> part one - median))

    seen
    |> Array.filter (fun one -> abs (part one - median) <= Gross * max deviation (sqrt (variance one)))

let private pool (index: int) (all: Sighting[]) : Sighting =
    let seen =
        all
        |> withoutGross _.Angle _.AngleVariance
        |> withoutGross _.Decay _.DecayVariance

    let decay, decayVariance =
        pooled (seen |> Array.map _.Decay) (seen |> Array.map _.DecayVariance)

    let angle, angleVariance =
        pooled (seen |> Array.map _.Angle) (seen |> Array.map _.AngleVariance)

    {
        Index = index
        Decay = decay
        Angle = Math.Clamp(angle, 0.0, Math.PI)
        DecayVariance = decayVariance
        AngleVariance = angleVariance
        Covariance = 0.0
        Freedom = float (max 1 (seen.Length - 1))
        Share = seen |> Array.averageBy _.Share
        IsClear = true
    }

/// Moves each anchor to the sightings that it takes, and keeps those that most members show.
let private refine (members: Sighting[][]) (anchors: Sighting[]) : Sighting[] =
    members
    |> Array.collect (EqualDynamics.matching anchors >> Array.ofList)
    |> Array.filter _.Second.IsClear
    |> Array.groupBy _.First.Index
    |> Array.filter (fun (_, pairs) -> 2 * pairs.Length > members.Length)
    |> Array.sortBy fst
    |> Array.mapi (fun index (_, pairs) -> pool index (pairs |> Array.map _.Second))

/// Whether the usual modes that a series shows clearly hold three quarters of their share, so that no main one is lost.
let areShown (usual: Sighting[]) (found: Likeness) : bool =
    let shown = found.Pairs |> Array.filter _.Second.IsClear
    (shown |> Array.sumBy _.First.Share) >= 0.75 * Array.sumBy _.Share usual

/// The resonances of a series that are none of the usual ones, the strongest first.
let strays (found: Likeness) : Sighting[] =
    found.OnlySecond
    |> Array.filter (fun mode -> not mode.IsReal && mode.Decay < LightDamping * mode.Angle)
    |> Array.sortByDescending _.Share

/// From the modes of the cluster's centre. Empty if they do not describe its members.
let learn (centre: ModeEstimate[]) (members: Sighting[][]) : Sighting[] =
    let usual =
        centre
        |> Array.map (fun mode ->
            { mode with
                Error = Some(Modes.ofVariances 0.0 0.0 0.0)
            })
        |> Sighting.ofModes
        |> refine members
        |> refine members

    let shown =
        members
        |> Array.filter (EqualDynamics.test usual >> Option.exists (areShown usual))

    if
        members.Length >= FewestMembers
        && float shown.Length >= Described * float members.Length
    then
        usual
    else
        Array.empty
