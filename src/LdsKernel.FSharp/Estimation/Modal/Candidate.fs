namespace LdsKernel.FSharp

open System

/// How the noise-driven part of a model was found.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Stochastic =
    | White
    | Arma of Fit
    | Subspace of Subspace.Shift
    /// A subspace model, moved to a maximum of the likelihood.
    | Refined of PredictionError.Refined
    | Observed of covariance: float[][]

/// A model of a recording, judged by its one-step predictions.
[<NoEquality; NoComparison>]
type internal Candidate =
    {
        Stochastic: Stochastic
        System: ModalSystem
        Deterministic: Deterministic option
        /// The Bayesian information criterion, on the same rows for every candidate.
        Criterion: float
        /// The errors of prediction, which are white if the model is right, and zero outside those rows.
        Residuals: float[][]
        Rows: int
        Weights: RowWeights
        /// Other orders that were found in the same way, and how much worse each was.
        Rivals: (int * float)[]
    }

    member this.Order: int =
        this.System.Order
        + (this.Deterministic
           |> Option.fold (fun _ part -> part.Estimate.Eigenvalues.Length) 0)

module internal Candidate =
    /// The first samples are left out of the criterion: there a high order could hide a glitch in its initial state.
    [<Literal>]
    let private Skipped = 8

    let private lowerOf (rows: float) (errors: float[][]) : float[][] =
        Rows.gram errors |> Array.map (Dense.scale (1.0 / rows)) |> Rows.factor 1e-14

    /// Runs the Kalman filter. The covariance of its errors is estimated afresh, so only their dynamics count.
    let score
        (scheduler: IScheduler)
        (recording: Recording)
        (stochastic: Stochastic)
        (parameters: int)
        (system: ModalSystem)
        : Candidate =
        let outputs = Recording.masked recording recording.Outputs
        let innovations = Innovations.run scheduler system recording.Inputs outputs
        let errors, roots = innovations.Standardized, RowWeights.rootsOf 1 recording.Weights
        let first = min Skipped (recording.Length / 10)
        let mutable rows, logVariances = 0.0, 0.0

        for t in 0 .. roots.Length - 1 do
            if t < first || recording.Missing[t] then
                roots[t] <- 0.0
            elif roots[t] > 0.0 then
                rows <- rows + 1.0
                logVariances <- logVariances + innovations.LogVariances[t]

        let weighted (signal: float[]) =
            if recording.Weights.HasBursts then
                Signals.product roots signal
            else
                signal

        let total = Signals.dot roots roots

        for error in errors do
            let mean = Signals.dot roots (weighted error) / total

            for t in 0 .. error.Length - 1 do
                error[t] <- if roots[t] > 0.0 then error[t] - mean else 0.0

        // The running scale is a part of the model, and Akaike's penalty pays for each of its values.
        let scaling =
            if recording.Weights.HasBursts then
                2.0 * float recording.Weights.Variances.Length
                - 2.0
                  * float errors.Length
                  * (roots |> Array.sumBy (fun root -> if root > 0.0 then log root else 0.0))
            else
                0.0

        let deviance =
            logVariances
            + scaling
            + rows * Rows.logDeterminant (lowerOf rows (Array.map weighted errors))

        {
            Stochastic = stochastic
            System = system
            Deterministic = None
            Criterion =
                if Double.IsFinite deviance then
                    deviance + float parameters * log rows
                else
                    infinity
            Residuals = errors
            Rows = int rows
            Weights = recording.Weights
            Rivals = Array.empty
        }

    let best (candidates: Candidate list) : Candidate = List.minBy _.Criterion candidates

    /// One way of finding models may fail on a degenerate record, and leave it to the others.
    let orNone (propose: unit -> Candidate list) : Candidate list =
        Numerically.attempt (propose >> Ok)
        |> Result.defaultValue []
        |> List.filter (fun candidate -> Double.IsFinite candidate.Criterion)

    let withDeterministic (part: Deterministic) (rest: Candidate) : Candidate =
        { rest with
            Deterministic = Some part
            Criterion = rest.Criterion + part.Penalty * log (float rest.Rows)
        }

    /// The residuals at a steady unit variance, and uncorrelated between the channels.
    let whitened (candidate: Candidate) : float[][] =
        let roots =
            RowWeights.follow 1 candidate.Residuals candidate.Weights
            |> RowWeights.rootsOf 1

        let weighted = candidate.Residuals |> Array.map (Signals.product roots)
        Rows.whiten (lowerOf (float candidate.Rows) weighted) weighted

    let test (scheduler: IScheduler) (predictor: Innovations.Predictor) (candidate: Candidate) : Portmanteau =
        let fitted =
            candidate.Deterministic
            |> Option.fold (fun _ part -> part.Estimate.Eigenvalues) Array.empty

        ResidualTest.run scheduler candidate.System.Eigenvalues fitted predictor candidate.Rows (whitened candidate)

    let estimate (candidate: Candidate) : Eigenestimate =
        let own =
            match candidate.Stochastic with
            | Stochastic.White -> Eigenestimate.ofParts Array.empty Array.empty
            | Stochastic.Subspace shift -> Subspace.estimate shift
            | Stochastic.Refined refined -> Eigenestimate.ofParts candidate.System.Eigenvalues refined.Covariance
            | Stochastic.Observed covariance -> Eigenestimate.ofParts candidate.System.Eigenvalues covariance
            | Stochastic.Arma fit ->
                let phi = fit.Uncertainty
                let widened = Dense.scale (RowWeights.inflation candidate.Weights) phi.Covariance
                Eigenestimate.ofAutoregression { phi with Covariance = widened } candidate.System.Eigenvalues

        candidate.Deterministic
        |> Option.fold (fun own part -> Eigenestimate.append own part.Estimate) own
