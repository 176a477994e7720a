/// The ARMA likelihood as the default estimator uses it, and when that is enough.
module internal LdsKernel.FSharp.ArmaSearch

open System
open System.Numerics

/// A right ARMA model fails the residual test at this level too seldom for a wider search to cost time.
[<Literal>]
let private Rejected = 1e-3

/// A pole and a zero beyond these moduli, and this near each other, may be a tone or a ring-down in noise. The ARMA
/// likelihood, with its prior against such zeros, cannot reach one.
[<Literal>]
let private SlowPole = 0.93

[<Literal>]
let private SlowZero = 0.75

[<Literal>]
let private Near = 0.25

/// A pole near 1 or −1 hides only a tone near itself, which sums of so many samples keep, in a shorter transform.
[<Literal>]
let private Block = 8

/// A lone channel with a few gaps keeps the fast path, with its autocovariances in expectation.
let private tryAcrossFewGaps
    (scheduler: IScheduler)
    (specification: ChannelLikelihood.Specification)
    (output: Signal)
    : Fit option =
    Standardization.signal output
    |> Result.toOption
    |> Option.bind (fun signal ->
        Imputation.tryFewGaps scheduler specification.Lags.Order signal.Values
        |> Option.bind (fun (filled, hidden) ->
            ChannelLikelihood.tryFromAutocovariances scheduler specification hidden (ReadOnlyMemory filled))
        |> Option.map (fun (channel, evidence) ->
            {
                Autoregressive = channel.Autoregressive
                Channels =
                    [|
                        Some
                            { channel with
                                NoiseDeviation = channel.NoiseDeviation * signal.Deviation
                            }
                    |]
                Evidence = evidence
            }))

/// Each channel alone, at an order or at the best up to another.
let fit
    (scheduler: IScheduler)
    (tuning: Tuning)
    (order: int option)
    (most: int)
    (series: Series)
    : Result<OrderSelection.Choice, FitFailure> =
    let specify (order: int) =
        Likelihood.specify (Lags.create order tuning.InputLags series.Inputs.Length) tuning.MaOrder

    let exactly (order: int) (series: Series) =
        Likelihood.fit scheduler (specify order) series

    let isLone = series.Outputs.Length = 1 && series.Inputs.Length = 0

    let quickly (order: int) (series: Series) =
        if isLone && LaggedProducts.firstMissing series.Outputs[0].Span < series.Length then
            tryAcrossFewGaps scheduler (specify order) series.Outputs[0]
            |> Option.map Ok
            |> Option.defaultWith (fun () -> exactly order series)
        else
            exactly order series

    match order with
    | Some order ->
        quickly order series
        |> Result.map (fun fit ->
            {
                Order = order
                Fit = fit
                Scores = Array.empty
            })
    | None -> OrderSelection.choose exactly (min most OrderSelection.HighestOrder) series

/// The errors of prediction of a channel, at unit variance. It has none if it is dead.
let private errorsOf
    (scheduler: IScheduler)
    (poles: Complex[])
    (channel: ChannelFit)
    (output: Signal)
    : float[] option =
    Standardization.signal output
    |> Result.toOption
    |> Option.map (fun signal ->
        let variance = pown (channel.NoiseDeviation / signal.Deviation) 2
        let system = ModalSystem.ofArmax poles channel.MovingAverage Array.empty variance
        (Innovations.run scheduler system Array.empty [| signal.Values |]).Standardized[0])

let private showsToneNear (scheduler: IScheduler) (pole: Complex) (errors: float[]) : bool =
    let sums = Array.zeroCreate ((errors.Length + Block - 1) / Block)
    let mutable weight = 1.0 / sqrt (float Block)

    for t in 0 .. errors.Length - 1 do
        sums[t / Block] <- sums[t / Block] + weight * errors[t]
        weight <- if pole.Real < 0.0 then -weight else weight

    Pursuit.showsTone scheduler errors.Length [| sums |]

let private mayHideTone (scheduler: IScheduler) (channel: ChannelFit) (output: Signal) : bool =
    let poles = Roots.ofAutoregression channel.Autoregressive
    let zeros = lazy Roots.ofAutoregression (Dense.scale -1.0 channel.MovingAverage)
    let errors = lazy errorsOf scheduler poles channel output

    let hidesTone (pole: Complex) =
        match
            zeros.Value
            |> Array.filter (fun zero -> zero.Magnitude > SlowZero && (zero - pole).Magnitude < Near)
        with
        | [||] -> false
        // It takes two zeros to cancel a pair of poles.
        | near when pole.Imaginary <> 0.0 && (near.Length > 1 || near[0].Imaginary <> 0.0) -> true
        | _ -> Option.exists (showsToneNear scheduler pole) errors.Value

    poles
    |> Array.exists (fun pole -> pole.Magnitude > SlowPole && pole.Imaginary >= 0.0 && hidesTone pole)

/// Whether the fit of a series' one live channel leaves no sign that another kind of model would do better.
let isEnough (scheduler: IScheduler) (series: Series) (fit: Fit) : bool =
    let index = Array.findIndex Option.isSome fit.Channels

    fit.Evidence
    |> Option.forall (fun evidence ->
        Whiteness.pValue evidence.Residuals > Rejected
        && not (mayHideTone scheduler fit.Channels[index].Value series.Outputs[index]))
