/// A long autoregression of one signal by Burg's (1975) lattice, and the evidence of each block of samples against it.
module internal LdsKernel.FSharp.Lattice

open System
open System.Numerics
open System.Numerics.Tensors

[<Literal>]
let private MostStages = 32

[<NoEquality; NoComparison>]
type Lattice =
    {
        Reflections: float[]
        /// The errors of prediction.
        Errors: float[]
    }

/// Turns the errors of one stage into those of the next. The backward ones are kept one sample late.
let private advance (reflection: float) (forward: float[]) (backward: float[]) : unit =
    Jit.optimizeNow ()
    let mutable held = 0.0

    for t in 0 .. forward.Length - 1 do
        let f, b = forward[t], backward[t]
        forward[t] <- f - reflection * b
        backward[t] <- held
        held <- b - reflection * f

let private late (values: float[]) : float[] =
    Array.append [| 0.0 |] (Array.sub values 0 (values.Length - 1))

/// Of a signal about its mean and without gaps, at the order of least AIC.
let fit (scheduler: IScheduler) (values: float[]) : Lattice =
    let forward, backward = Array.copy values, late values

    let all =
        Array.init (Math.Clamp(values.Length / 50, 1, MostStages)) (fun _ ->
            scheduler.Checkpoint()
            let energy = Signals.dot forward forward + Signals.dot backward backward
            let reflection = 2.0 * Signals.dot forward backward / max energy 1e-300
            advance reflection forward backward
            reflection)

    let criteria =
        all
        |> Array.scan (fun sum k -> sum + 2.0 + float values.Length * log (max 1e-300 (1.0 - k * k))) 0.0

    let reflections = Array.truncate (max 2 (Dense.lowest criteria)) all
    let errors, behind = Array.copy values, late values
    reflections |> Array.iter (fun reflection -> advance reflection errors behind)

    {
        Reflections = reflections
        Errors = errors
    }

/// For each block, the correlation of the errors with some part of their past, in standard errors. Such a score has unit
/// variance while the autoregression holds, and is blind to the block's gain and offset.
let private correlations (block: int) (errors: float[]) (past: float[]) : float[] =
    let centred (left: float[]) (right: float[]) (index: int) =
        let a = ReadOnlySpan(left, index * block, block)
        let b = ReadOnlySpan(right, index * block, block)

        TensorPrimitives.Dot<float>(a, b)
        - TensorPrimitives.Sum<float> a * TensorPrimitives.Sum<float> b / float block

    Array.init (errors.Length / block) (fun index ->
        match sqrt (centred errors errors index * centred past past index / float block) with
        | scale when scale > 1e-100 -> centred errors past index / scale
        | _ -> 0.0)

/// The response of a mode to the errors before each one: its real part, and for an oscillation its imaginary part too.
let private responses (eigenvalue: Complex) (errors: float[]) : float[][] =
    let real, imaginary = Array.zeroCreate errors.Length, Array.zeroCreate errors.Length
    let pole = eigenvalue / max 1.0 eigenvalue.Magnitude

    for t in 1 .. errors.Length - 1 do
        real[t] <- errors[t - 1] + pole.Real * real[t - 1] - pole.Imaginary * imaginary[t - 1]
        imaginary[t] <- pole.Imaginary * real[t - 1] + pole.Real * imaginary[t - 1]

    if abs pole.Imaginary < 1e-9 then
        [| real |]
    else
        [| real; imaginary |]

/// Groups of scores, block by block: those of all the stages, which see any change, and then those of each eigenvalue,
/// which see a small move of it far better.
let scores (scheduler: IScheduler) (block: int) (eigenvalues: Complex[]) (values: float[]) : float[][][] =
    let lattice = fit scheduler values
    let forward, backward = Array.copy values, late values

    let ofStages =
        lattice.Reflections
        |> Array.map (fun reflection ->
            scheduler.Checkpoint()
            let own = correlations block lattice.Errors backward
            advance reflection forward backward
            own)

    eigenvalues
    |> Array.map (fun eigenvalue ->
        responses eigenvalue lattice.Errors
        |> Array.map (correlations block lattice.Errors))
    |> Array.append [| ofStages |]
    |> Array.map Array.transpose
