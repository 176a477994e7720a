namespace LdsKernel.FSharp

open System
open System.Numerics

/// A real mode or an oscillation as one series shows it: the continuous-time pole log λ, with the covariance of its error.
[<NoEquality; NoComparison>]
type internal Sighting =
    {
        /// Its place among the modes that it came from.
        Index: int
        /// In e-folds a sample.
        Decay: float
        /// In radians a sample, from 0 to π.
        Angle: float
        DecayVariance: float
        AngleVariance: float
        Covariance: float
        /// The degrees of freedom with which those three are known.
        Freedom: float
        /// Of the series' variance, for both halves of a pair.
        Share: float
        /// Whether it is determined well enough for its error to be near Gaussian, so that it can bear witness.
        IsClear: bool
    }

    member this.IsReal: bool = this.Angle = 0.0 || this.Angle = Math.PI

    member this.Eigenvalue: Complex =
        exp -this.Decay
        * Complex(cos this.Angle, (if this.IsReal then 0.0 else sin this.Angle))

    member this.Estimate: ModeEstimate = ModeEstimate.ofEigenvalue this.Eigenvalue

    /// The damping ratio of an oscillation, and its variance by the delta method.
    member this.Damping: struct (float * float) =
        let decay, angle, size =
            this.Decay, this.Angle, Double.Hypot(this.Decay, this.Angle)

        let spread =
            angle * angle * this.DecayVariance - 2.0 * angle * decay * this.Covariance
            + decay * decay * this.AngleVariance

        struct (decay / size, max 0.0 spread * angle * angle / pown size 6)

module internal Sighting =
    /// A clear mode has at most this standard error, and stands this many of them from zero and from every other.
    [<Literal>]
    let private WidestError = 0.08

    [<Literal>]
    let private Apart = 4.0

    /// With an error above the first of these, it also holds the second as its share of the variance.
    [<Literal>]
    let private Rough = 0.02

    [<Literal>]
    let private Faint = 0.02

    /// Standard errors are themselves estimates, and count as if they had so many degrees of freedom.
    [<Literal>]
    let private Freedom = 50.0

    /// The eigenvalues of a noise-free series still have an error, from rounding.
    [<Literal>]
    let private LeastError = 1e-7

    let private ofMode (modes: ModeEstimate[]) (index: int) (error: Uncertainty) : Sighting =
        let mode = modes[index]
        let z = mode.Eigenvalue
        let struct (growth, turn, covariance) = error.Variances(Complex.Reciprocal z)

        let room =
            Array.removeAt index modes
            |> Array.fold (fun room other -> min room (other.Eigenvalue - z).Magnitude) z.Magnitude

        // White noise can leave a faint decay, or a growth that fits its last few samples.
        let isChance =
            error.StandardError > Rough
            && (z.Magnitude > 1.0 || mode.Share |> Option.exists (fun share -> share < Faint))

        {
            Index = index
            Decay = -log z.Magnitude
            Angle = abs z.Phase
            DecayVariance = growth + LeastError * LeastError
            AngleVariance = turn + LeastError * LeastError
            Covariance = -covariance
            Freedom = Freedom
            Share =
                defaultArg mode.Share (1.0 / float modes.Length)
                * (if z.Imaginary > 0.0 then 2.0 else 1.0)
            IsClear =
                not (ModeEstimate.isSpurious mode)
                && error.StandardError <= min WidestError (room / Apart)
                && not isChance
        }

    /// One for each real mode and each pair that has an error.
    let ofModes (modes: ModeEstimate[]) : Sighting[] =
        [|
            for index, mode in Array.indexed modes do
                match mode.Error with
                | Some error when mode.Eigenvalue.Imaginary >= 0.0 && mode.Eigenvalue.Magnitude > LeastError ->
                    ofMode modes index error
                | _ -> ()
        |]

    /// The same mode with its errors so many times as large in variance.
    let widen (factor: float) (mode: Sighting) : Sighting =
        { mode with
            DecayVariance = factor * mode.DecayVariance
            AngleVariance = factor * mode.AngleVariance
            Covariance = factor * mode.Covariance
        }

    /// At a multiple of the sampling interval. A mode that is then too fast is aliased or filtered out, so it is not clear.
    let resample (ratio: float) (mode: Sighting) : Sighting =
        if ratio = 1.0 then
            mode
        else
            // An alternation has no frequency to rescale.
            let angle = if mode.IsReal then mode.Angle else ratio * mode.Angle

            { widen (ratio * ratio) mode with
                Decay = ratio * mode.Decay
                Angle = abs (Math.IEEERemainder(angle, Math.Tau))
                IsClear = mode.IsClear && ratio * mode.Angle < 1.001 * Math.PI
            }
