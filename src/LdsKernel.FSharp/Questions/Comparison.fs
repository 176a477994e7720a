namespace LdsKernel.FSharp

/// How the series of one question are fitted.
[<NoEquality; NoComparison>]
type internal Fitter =
    {
        Scheduler: IScheduler
        Estimator: Estimator
        Tuning: Tuning
        Order: int option
    }

/// A series with its fit, ready to be compared.
[<NoEquality; NoComparison>]
type internal Witness =
    {
        Fit: Result<Identification, FitFailure>
        /// At the series' own interval.
        Sightings: Sighting[]
        /// The order that Akaike's criterion would choose, which admits fainter modes than the Bayesian one.
        Generous: int
        /// Fits the series again at an order, or is None if the order was given.
        Refit: (int -> Witness) option
    }

    /// Zero if there is no fit.
    member this.Order: int = this.Fit |> Result.map _.Order |> Result.defaultValue 0

[<NoEquality; NoComparison>]
type internal Comparison =
    {
        First: Witness
        Second: Witness
        /// At the coarser interval. None if a series cannot tell.
        Likeness: Likeness option
    }

    member this.OnlyFirst: Sighting[] =
        this.Likeness
        |> Option.fold (fun _ found -> found.OnlyFirst) (Array.filter _.IsClear this.First.Sightings)

    member this.OnlySecond: Sighting[] =
        this.Likeness
        |> Option.fold (fun _ found -> found.OnlySecond) (Array.filter _.IsClear this.Second.Sightings)

/// Whether two series come from the same dynamics.
module internal Comparison =
    /// No one calls two series different at a level above this.
    [<Literal>]
    let private Doubtful = 0.2

    /// A mode that decays faster than this spans enough of the spectrum to take in fainter ones.
    [<Literal>]
    let private Broad = 0.1

    [<Literal>]
    let private Misfit = 1e-3

    /// A mode with this standard error could be almost anywhere, so it would agree with any.
    [<Literal>]
    let private Vague = 0.3

    /// Each order costs two parameters a channel.
    let private generousOrder (series: Series) (found: Identification) : int =
        let relief = 2.0 * float series.Outputs.Length * (log (float series.Length) - 2.0)

        found.Scores
        |> Array.filter (fun (order, _) -> order > found.Order && order <= found.Order + 2)
        |> Array.append [| found.Order, 0.0 |]
        |> Array.minBy (fun (order, score) -> score - relief * float order)
        |> fst

    /// A model that fails the residual test understates its errors, by about as much as that statistic exceeds its
    /// expectation (Wedderburn, 1974).
    let private sightingsOf (estimator: Estimator) (found: Identification) : Sighting[] =
        let misfit =
            match found.Fit.Evidence with
            | Some { Residuals = test } when Whiteness.pValue test < Misfit ->
                max 1.0 (test.Statistic / float (max 1 test.Freedom))
            | _ -> 1.0

        Estimation.modes estimator found
        |> Sighting.ofModes
        |> Array.map (Sighting.widen misfit)

    let rec witness (fitter: Fitter) (series: Series) : Witness =
        let fit =
            Estimation.identify fitter.Scheduler fitter.Estimator fitter.Tuning fitter.Order series

        {
            Fit = fit
            Sightings =
                fit
                |> Result.map (sightingsOf fitter.Estimator)
                |> Result.defaultValue Array.empty
            Generous = fit |> Result.map (generousOrder series) |> Result.defaultValue 0
            Refit =
                if fitter.Order.IsNone then
                    Some(fun order -> witness { fitter with Order = Some order } series)
                else
                    None
        }

    /// The series fitted at a higher order. What becomes of each clear mode still bears witness, with its wider errors.
    /// A new mode does only if it has a place.
    let private raised (order: int) (witness: Witness) : Witness =
        match witness.Refit, witness.Fit with
        | Some refit, Ok found when found.Order < order && order <= Lags.HighestOrder ->
            let again = refit order

            let heirs =
                [|
                    for mode in witness.Sightings do
                        if mode.IsClear && again.Sightings.Length > 0 then
                            (again.Sightings
                             |> Array.minBy (fun other -> (other.Eigenvalue - mode.Eigenvalue).Magnitude))
                                .Index
                |]

            { again with
                Sightings =
                    again.Sightings
                    |> Array.map (fun mode ->
                        { mode with
                            IsClear = mode.IsClear || Array.contains mode.Index heirs
                        })
                    |> Array.filter (fun mode ->
                        mode.IsClear
                        || mode.Eigenvalue.Magnitude * sqrt (mode.DecayVariance + mode.AngleVariance) < Vague)
            }
        | _ -> witness

    /// Each ratio is the common interval over the series' own. A mode that is too faint for the choice of order still
    /// biases the others, so a difference at the level `doubtful` must survive fitting both at the higher order, or for a
    /// broad mode at the highest that either hints at.
    let run (doubtful: float) (firstRatio: float) (secondRatio: float) (first: Witness) (second: Witness) : Comparison =
        let compare (first: Witness) (second: Witness) =
            {
                First = first
                Second = second
                Likeness =
                    EqualDynamics.test
                        (Array.map (Sighting.resample firstRatio) first.Sightings)
                        (Array.map (Sighting.resample secondRatio) second.Sightings)
            }

        let plain = compare first second

        match plain.Likeness with
        | Some found when found.PValue < doubtful ->
            let isBroad = max found.Pairs[0].First.Decay found.Pairs[0].Second.Decay > Broad

            let orderOf (witness: Witness) =
                if isBroad then witness.Generous else witness.Order

            let order = max (orderOf first) (orderOf second)
            let again = compare (raised order first) (raised order second)

            if again.Likeness |> Option.exists (fun other -> other.PValue > found.PValue) then
                again
            else
                plain
        | _ -> plain

    /// Given their sampling intervals. Unless both are known they are taken to be one.
    let ofSeries
        (firstInterval: float option)
        (secondInterval: float option)
        (first: Witness)
        (second: Witness)
        : Comparison =
        let ratio = Option.map2 (/) secondInterval firstInterval |> Option.defaultValue 1.0
        run Doubtful (max 1.0 ratio) (max 1.0 (1.0 / ratio)) first second
