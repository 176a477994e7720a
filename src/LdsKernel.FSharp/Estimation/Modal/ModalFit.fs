namespace LdsKernel.FSharp

open System
open System.Numerics

/// The way in which a model was found.
[<RequireQualifiedAccess>]
type internal Origin =
    | Arma
    | Subspace
    | Exponentials

/// One eigenvalue of a fit, and what it means for the series.
[<NoEquality; NoComparison>]
type internal ModeEstimate =
    {
        Eigenvalue: Complex
        Error: Uncertainty option
        /// Of the variance, with every channel counting alike. Each of a conjugate pair has half.
        Share: float option
        /// The amplitude in each channel, the largest being 1. Empty unless channels were fitted together.
        Shape: Complex[]
    }

/// A fit as a modal system of standardised signals. A channel that was left out has a scale of zero.
[<NoEquality; NoComparison>]
type internal ModalFit =
    {
        System: ModalSystem
        Scales: float[]
        InputScales: float[]
    }

module internal ModeEstimate =
    /// Pairs this heavily damped make no peak: they are decays, whatever their angle, and are believed if each half
    /// has the leading share.
    [<Literal>]
    let private Overdamped = 0.7

    [<Literal>]
    let private Leading = 0.15

    /// A frequency is known if its standard error is below this share of it.
    [<Literal>]
    let private KnownFrequency = 0.2

    /// A broad hump that holds next to nothing shapes the noise floor, as the poles of an anti-alias filter do.
    [<Literal>]
    let private Broad = 0.08

    [<Literal>]
    let private Faint = 0.005

    /// Growth or decay is shown by this many standard errors.
    [<Literal>]
    let private Shown = 3.0

    /// Whether the series gives no good reason to believe in the mode.
    let isSpurious (mode: ModeEstimate) : bool =
        let z, error =
            mode.Eigenvalue, mode.Error |> Option.fold (fun _ known -> known.StandardError) 0.0

        let damping = defaultArg (Modes.dampingRatio z) 0.0

        let holdsUnder (least: float) =
            mode.Share |> Option.exists (fun share -> share < least)

        let hasFrequency = error <= KnownFrequency * z.Magnitude * abs z.Phase
        let isHump = damping > Broad && holdsUnder Faint && error > 0.0
        let isDecay = damping >= Overdamped && not (holdsUnder Leading)

        Option.exists Modes.isWeak mode.Error
        || z.Magnitude <= Shown * error
        || (z.Imaginary <> 0.0 && (isHump || not (hasFrequency || isDecay)))

    /// Whether the modulus is above 1 beyond doubt.
    let isGrowing (mode: ModeEstimate) : bool =
        -(Modes.decayPerSample mode.Eigenvalue) > Shown
                                                  * (mode.Error |> Option.fold (fun _ known -> known.StandardError) 0.0)

    /// The deviance that each of a pair of a pole and a zero gains by chance, at the best place for it.
    [<Literal>]
    let private ChanceGain = 6.5

    /// A zero that nearly cancels a pole leaves it free: the two may have settled on a bump in the noise, while the true
    /// mode is hidden anywhere in the disc. This adds the chance of that, from the deviance that the two gain together.
    let allowingForZeros (rows: int) (theta: float[]) (order: int) (mode: ModeEstimate) : ModeEstimate =
        let pole = mode.Eigenvalue / max 1.0 mode.Eigenvalue.Magnitude

        let zeros =
            Roots.ofAutoregression (
                Array.init (max order theta.Length) (fun j -> if j < theta.Length then -theta[j] else 0.0)
            )

        let zero = zeros |> Array.minBy (fun z -> (z - pole).Magnitude)

        // The cepstrum of the two, as far as it matters.
        let mutable ofPole, ofZero, gain = pole, zero, 0.0

        for k in 1..64 do
            let term = (ofPole - ofZero) / float k
            gain <- gain + float rows * (term.Real * term.Real + term.Imaginary * term.Imaginary)
            ofPole <- ofPole * pole
            ofZero <- ofZero * zero

        let hidden =
            1.0
            / (1.0 + exp ((gain - ChanceGain) * (if pole.Imaginary = 0.0 then 0.5 else 1.0)))

        let widen (error: Uncertainty) =
            let whole = sqrt (error.StandardError * error.StandardError + 0.5 * hidden)

            { error with
                StandardError = whole
                Radius = error.Radius * whole / error.StandardError
            }

        { mode with
            Error =
                mode.Error
                |> Option.map (fun error -> if error.StandardError > 0.0 then widen error else error)
        }

    /// A mode that could be anywhere in the unit disc.
    let unfounded (mode: ModeEstimate) : ModeEstimate =
        { mode with
            Error = Some(Modes.ofVariances 0.25 0.25 0.0)
            Share = Some 0.0
        }

    /// Amplitudes in standard deviations as a shape in the units of the data.
    let shapeOf (scales: float[]) (amplitudes: Complex[]) : Complex[] =
        let largest = Array.max scales

        let shape =
            Array.map2 (fun (scale: float) (z: Complex) -> scale / largest * z) scales amplitudes

        let unit = shape |> Array.maxBy _.Magnitude

        if scales.Length = 1 then
            Array.empty
        elif unit = Complex.Zero then
            shape
        else
            shape |> Array.map (fun z -> if z = unit then Complex.One else z / unit)

    let sort (modes: ModeEstimate[]) : ModeEstimate[] =
        modes
        |> Array.sortWith (fun left right -> Spectrum.conventional left.Eigenvalue right.Eigenvalue)

    /// A mode of which nothing else is known.
    let ofEigenvalue (eigenvalue: Complex) : ModeEstimate =
        {
            Eigenvalue = eigenvalue
            Error = None
            Share = None
            Shape = Array.empty
        }

    /// The roots of a φ of which no more is known than, perhaps, its covariance.
    let ofAutoregression (phi: float[]) (estimate: Gaussian option) : ModeEstimate[] =
        Roots.ofAutoregression phi
        |> Array.map (fun root ->
            { ofEigenvalue root with
                Error = estimate |> Option.map (fun known -> Modes.uncertainty known root)
            })

    /// In the conventional order, from a share for each state.
    let ofSystem (fit: ModalFit) (errors: Uncertainty option[]) (shares: float[]) : ModeEstimate[] =
        let eigenvalues, total = fit.System.Eigenvalues, max 1.0 (Array.sum shares)

        eigenvalues
        |> Array.mapi (fun j eigenvalue ->
            {
                Eigenvalue = eigenvalue
                Error = errors[j]
                Share = Some(if shares[j] > 0.0 then shares[j] / total else 0.0)
                Shape = shapeOf fit.Scales (Array.map (ModalSystem.amplitude eigenvalues j) fit.System.Output)
            })
        |> sort

module internal ModalFit =
    /// The variance of a mode that does not die away is taken over this many samples, where the series is not at hand.
    [<Literal>]
    let private UsualLength = 4096

    /// Steps of the Riccati equation for the moving average of one channel.
    [<Literal>]
    let private MostSteps = 2000

    /// One channel's ARMAX model, with the deviations of its inputs.
    let ofArmax (inputScales: float[]) (inputLags: int[]) (phi: float[]) (channel: ChannelFit) : ModalFit =
        let scale =
            if channel.NoiseDeviation > 0.0 then
                channel.NoiseDeviation
            else
                1.0

        let gamma (input: int) (deviation: float) =
            Array.init (Array.last inputLags + 1) (fun lag ->
                match Array.IndexOf(inputLags, lag) with
                | -1 -> 0.0
                | index -> channel.InputCoefficients[input * inputLags.Length + index] * deviation / scale)

        {
            System =
                ModalSystem.ofArmax
                    (Roots.ofAutoregression phi)
                    channel.MovingAverage
                    (Array.mapi gamma inputScales)
                    1.0
            Scales = [| scale |]
            InputScales = inputScales
        }

    /// Gives modes the shares that they have in a system, whatever series it came from.
    let withShares (system: ModalSystem) (modes: ModeEstimate[]) : ModeEstimate[] =
        let parts, total = Shares.ofSystem UsualLength system

        modes
        |> Array.map (fun mode ->
            let share =
                parts[Dense.lowest (system.Eigenvalues |> Array.map (fun z -> (z - mode.Eigenvalue).Magnitude))]
                / total

            { mode with
                Share =
                    Some(
                        if share > 0.0 && mode.Eigenvalue <> Complex.Zero then
                            min 1.0 share
                        else
                            0.0
                    )
            })

    /// The ARMAX model of one channel of a system. φ may have more roots, of exponentials, which then cancel.
    let channelOf (scheduler: IScheduler) (phi: float[]) (fit: ModalFit) (channel: int) : ChannelFit =
        let system =
            ModalSystem.observe
                [| Array.init fit.Scales.Length (fun c -> if c = channel then 1.0 else 0.0) |]
                fit.System

        let predictor, filter =
            Innovations.predictor scheduler MostSteps system, Array.append [| 1.0 |] (Dense.scale -1.0 phi)

        let deviation = predictor.Lower[0][0]

        // Φ times an impulse response ends at the order.
        let numerator (direct: float) (gain: float[]) =
            let response =
                Array.scan
                    (fun state _ -> ModalSystem.times system.Eigenvalues id state)
                    (Array.map Array.singleton gain)
                    phi
                |> Array.map (Array.concat >> Dense.dot system.Output[0])
                |> Array.append [| direct |]

            Array.init filter.Length (fun lag -> Dense.dot (Array.rev filter[..lag]) response)

        let gamma (input: int) (scale: float) =
            let column = system.Input |> Array.map (fun row -> row[input])
            Dense.scale (fit.Scales[channel] / scale) (numerator column[0] column[1..])

        {
            Autoregressive = phi
            MovingAverage = (numerator 1.0 (Dense.scale (1.0 / deviation) predictor.Gains[0]))[1..]
            InputCoefficients = Array.concat (Array.mapi gamma fit.InputScales)
            NoiseDeviation = deviation * fit.Scales[channel]
            Remarks = []
        }
