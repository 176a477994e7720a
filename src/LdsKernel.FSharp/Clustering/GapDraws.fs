/// Fills short gaps with draws from an autoregression, by stochastic EM (Celeux and Diebolt, 1985). The likeliest values
/// would be too smooth, and series would then cluster by how many gaps they have.
module internal LdsKernel.FSharp.GapDraws

open System
open MathNet.Numerics.Distributions

/// A longer gap stays, and splits the series.
[<Literal>]
let private LongestFilled = 8

/// The order of the model, which reaches across the longest of those gaps.
[<Literal>]
let private HighestOrder = 12

/// Rounds of fitting the model, and passes over the gaps in each.
[<Literal>]
let private Rounds = 10

[<Literal>]
let private Sweeps = 4

/// Draws straight lines across the short gaps, and gives the times that they cover.
let private bridge (values: float[]) : int[] =
    [|
        for struct (start, length), struct (next, _) in Array.pairwise (Burg.runsOf (ReadOnlySpan values)) do
            let last = start + length - 1

            if next - last - 1 <= LongestFilled then
                for t in last + 1 .. next - 1 do
                    values[t] <- Double.Lerp(values[last], values[next], float (t - last) / float (next - last))
                    t
    |]

/// The slope and curvature, in one sample, of half the squared errors of the predictions that it enters. They run
/// forwards or backwards in time, as `step` is 1 or −1. Where its own cannot be made, the curvature is zero.
let private pull (filter: float[]) (values: float[]) (step: int) (t: int) : struct (float * float) =
    let order = filter.Length - 1
    let mutable slope = 0.0
    let mutable curvature = 0.0
    let mutable lag = 0

    while lag <= order do
        let row = t + step * lag
        let mutable error = nan

        if
            min row (row - step * order) >= 0
            && max row (row - step * order) < values.Length
        then
            error <- 0.0

            for j in 0..order do
                error <- error + filter[j] * values[row - step * j]

        if Double.IsNaN error then
            lag <- order + 1
        else
            slope <- slope + filter[lag] * error
            curvature <- curvature + filter[lag] * filter[lag]
            lag <- lag + 1

    struct (slope, curvature)

/// A centred signal of moderate size with its short gaps filled. The draws depend on nothing but the signal, and change
/// sign with it.
let fill (scheduler: IScheduler) (signal: float[]) : float[] =
    let values = Array.copy signal
    let times = bridge values
    let order = min HighestOrder (int (sqrt (float values.Length)))
    let random = Randomness.ofSeed (Array.fold (fun seed t -> 31 * seed + t) 0 times)
    let sign = Math.CopySign(1.0, Array.find (Double.IsNaN >> not) values)

    for _ in 1 .. (if times.Length = 0 then 0 else Rounds) do
        let reflections, variance = Burg.reflections scheduler order (ReadOnlyMemory values)

        let filter =
            Array.append [| -1.0 |] (Burg.toAutoregression (ReadOnlySpan reflections))

        for _ in 1..Sweeps do
            scheduler.Checkpoint()

            for t in times do
                let struct (slope, curvature) =
                    match pull filter values 1 t with
                    | struct (_, 0.0) -> pull filter values -1 t
                    | forwards -> forwards

                if curvature > 0.0 then
                    let draw = sign * Normal.Sample(random, 0.0, 1.0) * sqrt (variance / curvature)
                    values[t] <- values[t] - slope / curvature + draw

    values
