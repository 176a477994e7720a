/// Fills gaps with their means given every other sample, under an autoregression that is fitted in turn to the filled
/// signals (Janssen, Veldhuis and Vries, 1986). What such a mean lacks is white, so it moves no eigenvalue.
module internal LdsKernel.FSharp.Imputation

open System
open System.Numerics.Tensors

/// Rounds of fitting and filling. Each leaves about the missing share of the error of the one before.
[<Literal>]
let private Rounds = 3

[<Literal>]
let private HighestOrder = 32

/// With at most this share missing, what a model of this order gets wrong in the gaps is far below the standard errors.
[<Literal>]
let private FewGaps = 0.025

[<Literal>]
let private ShortOrder = 10

/// Conjugate gradients need about as many steps as a gap has samples.
[<Literal>]
let private MostSteps = 40

/// The precision, in standard deviations, that holds a sample where the rows say little of it, as at the very start.
[<Literal>]
let private Anchor = 0.01

/// Straight lines across the gaps, and the nearest sample beyond the ends.
let private bridge (values: float[]) : float[] =
    let filled = Array.copy values
    let mutable last = -1

    for t in 0 .. values.Length do
        if t = values.Length || not (Double.IsNaN values[t]) then
            for inside in last + 1 .. t - 1 do
                let before = values[if last < 0 then t else last]
                let after = if t < values.Length then values[t] else before
                filled[inside] <- before + (after - before) * float (inside - last) / float (t - last)

            last <- t

    filled

/// Moves the samples at the places, each a signal and a time, to where the model's residuals are least.
let private refill
    (scheduler: IScheduler)
    (places: (int * int)[])
    (model: VectorAutoregression)
    (signals: float[][])
    : float[][] =
    let width, order, length = signals.Length, model.Order, signals[0].Length
    let residuals = VectorAutoregression.residuals scheduler model signals

    let byTime =
        Array.init (length * width) (fun index -> residuals[index % width][index / width])

    // What a unit change of a signal does to the residuals from its time on.
    let effects =
        Rows.init width ((order + 1) * width) (fun signal j ->
            model.Filter[j % width][(order - j / width) * width + signal])

    let reach (time: int) =
        let from = max time order
        struct (from * width, (from - time) * width, (min length (time + order + 1) - from) * width)

    let gather () =
        places
        |> Array.map (fun (signal, time) ->
            let struct (start, skipped, count) = reach time

            TensorPrimitives.Dot<float>(
                ReadOnlySpan(effects[signal], skipped, count),
                ReadOnlySpan(byTime, start, count)
            ))

    let curvature (direction: float[]) =
        scheduler.Checkpoint()
        Array.Clear byTime

        for index in 0 .. places.Length - 1 do
            let signal, time = places[index]
            let struct (start, skipped, count) = reach time
            Signals.addScaledAt direction[index] effects[signal] skipped byTime start count

        Dense.along (gather ()) Anchor direction

    let filled = Array.map Array.copy signals

    ConjugateGradients.solve MostSteps curvature (Dense.scale -1.0 (gather ()))
    |> Array.iter2 (fun (signal, time) change -> filled[signal][time] <- filled[signal][time] + change) places

    filled

/// The filled signals and the last model, of an order up to the highest.
let private fillAt
    (scheduler: IScheduler)
    (highest: int)
    (weights: RowWeights)
    (places: (int * int)[])
    (signals: float[][])
    : float[][] * VectorAutoregression =
    let rec round (left: int) (filled: float[][]) =
        let model = VectorAutoregression.fit scheduler highest weights filled
        let next = refill scheduler places model filled
        if left = 1 then next, model else round (left - 1) next

    round Rounds (Array.map bridge signals)

let private placesOf (weights: RowWeights) (signals: float[][]) : (int * int)[] =
    [|
        for signal in 0 .. signals.Length - 1 do
            for time in 0 .. weights.Runs.Length - 1 do
                if Double.IsNaN(signals[signal][time]) && weights.Runs[time] > 0 then
                    signal, time
    |]

/// Standardised signals without their gaps. Only the samples that the weights can use are filled with care.
let fill (scheduler: IScheduler) (weights: RowWeights) (signals: float[][]) : float[][] =
    match placesOf weights signals with
    | [||] -> Array.map bridge signals
    | places ->
        fst (
            fillAt
                scheduler
                (VectorAutoregression.highestOrder HighestOrder signals.Length weights)
                weights
                places
                signals
        )

/// One standardised channel without its gaps, and the sum of the variances of what was filled in: the expectation step of
/// EM. None unless the gaps are few, short and apart. The first samples have too little past to be filled, and so are left out
/// up to the last gap among them.
let tryFewGaps (scheduler: IScheduler) (order: int) (values: float[]) : (float[] * float) option =
    let highest = max ShortOrder (2 * order)

    let isGap (t: int) =
        t < values.Length && Double.IsNaN values[t]

    let rec startAfter (t: int) =
        match Seq.tryFindBack isGap (seq { t .. t + highest }) with
        | Some gap when gap < values.Length / 10 -> startAfter (gap + 1)
        | _ -> t

    let start = startAfter 0
    let kept = values[start..]
    let weights = RowWeights.ofUsable (Array.create kept.Length true)
    let places = placesOf weights [| kept |]

    let isLong (_: int, t: int) =
        t <= highest || (isGap (start + t + 1) && isGap (start + t + 2))

    // The errors of gaps this near each other are correlated, which the sum of their variances leaves out. So few of them
    // bias a fit by a tenth of its standard errors.
    let crowded =
        Array.pairwise places
        |> Array.filter (fun ((_, earlier), (_, later)) -> later - earlier <= max 2 order)

    if
        kept.Length < 20 * highest
        || float crowded.Length > 0.5 * sqrt (float kept.Length)
        || float places.Length > FewGaps * float kept.Length
        || Array.exists isLong places
    then
        None
    else
        let filled, model = fillAt scheduler highest weights places [| kept |]
        Some(filled[0], float places.Length / Dense.dot model.Filter[0] model.Filter[0])
