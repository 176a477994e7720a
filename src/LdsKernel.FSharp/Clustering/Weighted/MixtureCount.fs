/// Chooses the number of clusters in a mixture.
module internal LdsKernel.FSharp.MixtureCount

open LdsKernel.FSharp.MixtureEm

/// The choice of a count ends once this many in a row have failed to lower BIC.
[<Literal>]
let private Patience = 3

/// Smaller clusters than this, on average, can be distinct by chance.
[<Literal>]
let private SeveralMembers = 4

/// Schwarz's (1978) Bayesian information criterion.
let private bic (sample: Sample) (scored: Scored) : float =
    float (scored.Count * (sample.Dimension + 1))
    * log (float sample.Estimates.Length)
    - 2.0 * scored.LogLikelihood

/// BIC, plus the information that it takes to name each estimate's cluster. Clusters never have quite the same shape,
/// and BIC alone would split them once there are enough estimates to show it.
/// Collections of `few` estimates or fewer are mostly spared that charge.
let private criterion (few: float) (sample: Sample) (scored: Scored) : float =
    let count = float sample.Estimates.Length

    let entropy =
        scored.Mixture.Weights |> Array.sumBy (fun weight -> -weight * log weight)

    bic sample scored + count * count / (count + few) * entropy

/// The integrated completed likelihood (Biernacki, Celeux and Govaert 2000): BIC, plus a charge for overlap alone. That
/// charge is doubled, so that two equal clusters must be about as far apart as `criterion` asks: three deviations.
let private icl (scheduler: IScheduler) (sample: Sample) (scored: Scored) : float =
    let values = expectations scheduler sample scored.Mixture

    let doubt =
        Seq.init scored.Count (fun cluster -> values (fun expected -> expected.Responsibilities[cluster]))
        |> Seq.sumBy (Array.sumBy (fun share -> if share > 0.0 then -share * log share else 0.0))

    bic sample scored + 4.0 * doubt

/// The best mixture of each count from 1 up. Many clusters in a row gain little until nearly all are told apart, so the
/// search goes on as far as BIC leads it, among its own results and those of quick scouts that were sent far ahead.
let explore
    (scheduler: IScheduler)
    (sample: Sample)
    (scout: int -> Scored)
    (search: int -> Scored)
    (furthest: int)
    : Scored list =
    let scouts =
        furthest
        |> Array.unfold (fun k -> if k > 1 + Patience then Some(k, k / 2) else None)
        |> Scheduler.map scheduler scout
        |> List.ofArray

    let rec from (k: int) (tried: Scored list) =
        if
            k > furthest
            || (k > 1 && k > (List.minBy (bic sample) (tried @ scouts)).Count + Patience)
        then
            tried
        else
            match search k with
            | found when found.Count < k -> tried
            | found -> from (k + 1) (tried @ [ found ])

    from 1 []

/// The best, and each count's score above it. The charge for naming clusters keeps misshapen ones whole, but it can also
/// make one of a long row of distinct ones. So one cluster gives way to many, of several members each, that `icl` finds.
let choose (scheduler: IScheduler) (sample: Sample) (few: float) (tried: Scored list) : Mixture * (int * float)[] =
    let judge (cost: Scored -> float) =
        let costs = tried |> List.map (fun found -> found, cost found)
        let best, lowest = List.minBy snd costs
        best.Mixture, [| for found, own in costs -> found.Count, own - lowest |]

    let isRow (mixture: Mixture) =
        mixture.Centres.Length > MixtureSearch.FewClusters
        && mixture.Centres.Length * SeveralMembers <= sample.Estimates.Length

    match judge (criterion few sample) with
    | { Centres = [| _ |] }, _ as one ->
        let distinct = judge (icl scheduler sample)
        if isRow (fst distinct) then distinct else one
    | several -> several
