/// Lets each way of finding a model propose some, for one criterion to choose among.
module internal LdsKernel.FSharp.ModelSearch

[<NoEquality; NoComparison>]
type Request =
    {
        /// None has it chosen, up to `MostOrder`.
        Order: int option
        MostOrder: int
        /// The ARMA model of one channel, at an order or at the best up to one. None allows subspace models alone.
        Arma: (int option -> int -> Series -> OrderSelection.Choice option) option
    }

/// Up to this order the ARMA likelihood, which searches from scratch and knows its ridges, is worth its time. It is worth
/// more of it with inputs or a given order.
[<Literal>]
let private HighestArma = 4

[<Literal>]
let private HighestAskedFor = 12

/// A mode that decays by fewer e-folds than this over the whole record may be driven by no noise at all: two close tones
/// look like one that decays.
[<Literal>]
let private Lasting = 20.0

let private ofArma (scheduler: IScheduler) (recording: Recording) (choice: OrderSelection.Choice) : Candidate =
    let fit = choice.Fit

    let channel, r, n =
        fit.Channels[0].Value, recording.Inputs.Length, fit.Autoregressive.Length

    let gammas =
        if r = 0 then
            Array.empty
        else
            Array.splitInto r channel.InputCoefficients

    ModalSystem.ofArmax
        (Roots.ofAutoregression fit.Autoregressive)
        channel.MovingAverage
        gammas
        (pown channel.NoiseDeviation 2)
    |> Candidate.score scheduler recording (Stochastic.Arma fit) (n + channel.MovingAverage.Length + n * r)
    |> fun candidate ->
        { candidate with
            Rivals = choice.Scores
        }

/// At the given order, or from that of the best subspace model to two more.
let private observed
    (scheduler: IScheduler)
    (request: Request)
    (recording: Recording)
    (found: Candidate)
    : Candidate list =
    let most = defaultArg request.Order (min request.MostOrder (found.Order + 2))

    [
        for order in found.Order .. min most recording.Outputs.Length do
            for system, covariance in Option.toList (ObservedStates.tryFit scheduler order recording) do
                Candidate.score
                    scheduler
                    recording
                    (Stochastic.Observed covariance)
                    (order * recording.Outputs.Length)
                    system
    ]

let private noiseDriven (scheduler: IScheduler) (request: Request) (recording: Recording) : Candidate list =
    let own: SubspaceSearch.Request =
        {
            Order = request.Order
            MostOrder = request.MostOrder
            Refines = request.Arma.IsSome
        }

    let found =
        Candidate.orNone (fun () -> SubspaceSearch.candidates scheduler own recording)

    let highest =
        if request.Order.IsSome || recording.Inputs.Length > 0 then
            HighestAskedFor
        else
            HighestArma

    match request.Arma with
    | Some arma when
        recording.Outputs.Length = 1
        && (found.IsEmpty || (Candidate.best found).Order <= highest)
        ->
        arma
            request.Order
            request.MostOrder
            (Series.ofChannels (Recording.masked recording recording.Outputs) recording.Inputs)
        |> Option.filter _.Fit.Evidence.IsSome
        |> Option.map (ofArma scheduler recording)
        |> Option.toList
        |> List.append found
    | Some _ when recording.Outputs.Length > 1 && recording.Inputs.Length = 0 && not found.IsEmpty ->
        found
        @ Candidate.orNone (fun () -> observed scheduler request recording (Candidate.best found))
    | _ -> found

let private white (scheduler: IScheduler) (recording: Recording) : Candidate =
    let m = recording.Outputs.Length

    {
        Eigenvalues = Array.empty
        Output = Rows.zero m 0
        Input = Rows.zero m 0
        Noise =
            Rows.gram recording.Outputs
            |> Array.mapi (fun i ->
                Array.mapi (fun j sum -> sum / float recording.Length + (if i = j then 1e-24 else 0.0)))
    }
    |> Candidate.score scheduler recording Stochastic.White 0

/// Exponentials, with each model of what they leave.
let private withExponentials (scheduler: IScheduler) (request: Request) (recording: Recording) : Candidate list =
    match Pursuit.tryFind scheduler (defaultArg request.Order request.MostOrder) recording with
    | None -> []
    | Some part ->
        let taken, rest =
            part.Estimate.Eigenvalues.Length, Recording.withOutputs scheduler part.Weights part.Remainder recording

        let left = defaultArg request.Order request.MostOrder - taken

        [
            if request.Order.IsNone || left = 0 then
                white scheduler rest
            if left > 0 then
                yield!
                    noiseDriven
                        scheduler
                        { request with
                            Order = Option.map (fun _ -> left) request.Order
                            MostOrder = left
                        }
                        rest
        ]
        |> List.map (Candidate.withDeterministic part)

/// Whether anything hints at exponentials: a mode that noise need hardly renew, a tone in the residuals, or a loud start.
let private mayHaveExponentials (scheduler: IScheduler) (recording: Recording) (found: Candidate) : bool =
    let length = recording.Length

    let energy (count: int) =
        recording.Outputs
        |> Array.sumBy (fun output -> let start = Array.take count output in Signals.dot start start / float count)

    found.System.Eigenvalues
    |> Array.exists (fun z -> (1.0 - z.Magnitude) * float length < Lasting)
    || [ 8; 64 ]
       |> List.exists (fun part -> energy (max 1 (length / part)) > sqrt (float part) * energy length)
    || Pursuit.showsTone scheduler found.Rows (Candidate.whitened found)

/// Every model that was tried and has a likelihood.
let candidates (scheduler: IScheduler) (request: Request) (recording: Recording) : Candidate list =
    let found = Candidate.orNone (fun () -> noiseDriven scheduler request recording)

    if
        request.Arma.IsSome
        && recording.Inputs.Length = 0
        && (found.IsEmpty || mayHaveExponentials scheduler recording (Candidate.best found))
    then
        found
        @ Candidate.orNone (fun () -> withExponentials scheduler request recording)
    else
        found

/// Whether white noise does as well as a candidate, which then has modes only because a fit must have one.
let isNoise (scheduler: IScheduler) (recording: Recording) (found: Candidate) : bool =
    recording.Inputs.Length = 0
    && found.Order <= 2
    && (white scheduler recording).Criterion < found.Criterion
