/// The Kalman filter of a modal system. It conditions on one channel at a time (Durbin and Koopman, 2012, section 6.4),
/// so any may be missing, and stops updating its covariance while that is steady.
module internal LdsKernel.FSharp.Innovations

open System
open System.Numerics

/// The covariance is steady once a step changes no innovation's variance, nor the states', by this share.
[<Literal>]
let private Steady = 1e-6

/// The steady filter, for outputs whose errors are white and of unit variance. Both have a row for each channel.
[<NoEquality; NoComparison>]
type Predictor =
    {
        /// C
        Output: float[][]
        /// Kᵀ
        Gains: float[][]
        /// Cholesky's factor of the errors' covariance in the system's own outputs.
        Lower: float[][]
    }

[<NoEquality; NoComparison>]
type Innovations =
    {
        /// For each channel, its error given the past and the channels before it, at unit variance; zero where missing.
        Standardized: float[][]
        /// For each time, the sum of the logarithms of those errors' variances.
        LogVariances: float[]
    }

/// The covariance of the states, that of the outputs with themselves and the next states, and room to work them out.
[<NoEquality; NoComparison>]
type private Workspace =
    {
        /// C, and A as its diagonal and its one other entry in each row, with that entry's column.
        Output: float[][]
        Diagonal: float[]
        Coupling: float[]
        Partners: int[]
        States: float[][]
        /// A times that covariance.
        Turned: float[][]
        Row: float[]
        /// Row c ends up as that of channel c, given the channels before it.
        Joint: float[][]
    }

/// Writes C·x above A·x.
let private advance (work: Workspace) (state: float[]) (joint: float[]) : unit =
    Jit.optimizeNow ()

    let m, diagonal, coupling, partners =
        work.Output.Length, work.Diagonal, work.Coupling, work.Partners

    for channel in 0 .. m - 1 do
        joint[channel] <- Signals.dot work.Output[channel] state

    for j in 0 .. state.Length - 1 do
        joint[m + j] <- diagonal[j] * state[j] + coupling[j] * state[partners[j]]

/// The rows of the joint covariance that belong to the channels.
let private condition (system: ModalSystem) (isSeen: bool[]) (work: Workspace) : unit =
    let joint = work.Joint

    for channel in 0 .. joint.Length - 1 do
        Array.Clear work.Row
        Signals.addWeighted work.Output[channel] work.States work.Row 0
        advance work work.Row joint[channel]
        Signals.addScaled 1.0 system.Noise[channel] joint[channel]

        for earlier in 0 .. channel - 1 do
            if isSeen[earlier] then
                let pivot = joint[earlier]
                Signals.addScaled (-pivot[channel] / pivot[earlier]) pivot joint[channel]

/// One step of the Riccati equation. Gives the greatest relative change.
let private update (system: ModalSystem) (isSeen: bool[]) (work: Workspace) : float =
    Jit.optimizeNow ()
    condition system isSeen work
    let m, states, rest = system.Channels, work.States, work.Row
    let diagonal, coupling, partners = work.Diagonal, work.Coupling, work.Partners
    let mutable change = 0.0

    for i in 0 .. states.Length - 1 do
        let own, other, turned = states[i], states[partners[i]], work.Turned[i]
        Array.Clear turned
        Signals.addScaledAt diagonal[i] own 0 turned 0 turned.Length
        Signals.addScaledAt coupling[i] other 0 turned 0 turned.Length

    for i in 0 .. states.Length - 1 do
        let own, turned, before = states[i], work.Turned[i], states[i][i]
        Array.Copy(system.Noise[m + i], m, rest, 0, i + 1)

        for channel in 0 .. m - 1 do
            if isSeen[channel] then
                let pivot = work.Joint[channel]
                Signals.addScaledAt (-pivot[m + i] / pivot[channel]) pivot m rest 0 (i + 1)

        for j in 0..i do
            let next = diagonal[j] * turned[j] + coupling[j] * turned[partners[j]] + rest[j]
            own[j] <- next
            states[j][i] <- next

        change <-
            change
            + abs (own[i] - before) / (abs own[i] + abs (system.Noise[m + i][m + i]) + 1e-300)

    change

/// Starts from what the noise builds up over the record. A state that no noise drives starts at unit variance.
let private start (length: int) (system: ModalSystem) : Workspace =
    let m, n = system.Channels, system.Order
    let driven = Array.map2 Dense.add system.Noise (Rows.gram system.Input)

    let states =
        ModalSystem.stateCovariance length system.Eigenvalues (driven[m..] |> Array.map (Array.skip m))

    for j in 0 .. n - 1 do
        if states[j][j] = 0.0 then
            states[j][j] <- 1.0

    {
        Output = system.Output
        Diagonal = system.Eigenvalues |> Array.map _.Real
        Coupling = system.Eigenvalues |> Array.map _.Imaginary
        Partners = Array.init n (ModalSystem.partner system.Eigenvalues)
        States = states
        Turned = Rows.zero n n
        Row = Array.zeroCreate n
        Joint = Rows.zero m (m + n)
    }

/// Of outputs about their means, with NaN for a missing value. The inputs have no gaps. An observer sees each time, its
/// predicted state and its predicted outputs, in arrays that it must not keep.
let runWith
    (scheduler: IScheduler)
    (observe: int -> float[] -> float[] -> unit)
    (system: ModalSystem)
    (inputs: float[][])
    (outputs: float[][])
    : Innovations =
    let m, n, length = system.Channels, system.Order, outputs[0].Length
    let work, gains = start length system, Rows.transpose inputs.Length system.Input
    let errors, logVariances = Rows.zero m length, Array.zeroCreate length

    let state, mean, scales =
        Array.zeroCreate n, Array.zeroCreate (m + n), Array.zeroCreate m

    let isSeen = Array.zeroCreate m
    let mutable isSteady = false

    for t in 0 .. length - 1 do
        let mutable isWhole = true

        for channel in 0 .. m - 1 do
            isSeen[channel] <- not (Double.IsNaN(outputs[channel][t]))
            isWhole <- isWhole && isSeen[channel]

        if t % 256 = 0 then
            scheduler.Checkpoint()

        if isSteady && isWhole then
            logVariances[t] <- logVariances[t - 1]
        else
            isSteady <- update system isSeen work < Steady * float (n + 1) && isWhole

            for channel in 0 .. m - 1 do
                if isSeen[channel] then
                    scales[channel] <- 1.0 / sqrt (work.Joint[channel][channel])
                    logVariances[t] <- logVariances[t] + log (work.Joint[channel][channel])

        advance work state mean

        for input in 0 .. inputs.Length - 1 do
            Signals.addScaled (inputs[input][t]) gains[input] mean

        observe t state mean

        for channel in 0 .. m - 1 do
            if isSeen[channel] then
                let error = (outputs[channel][t] - mean[channel]) * scales[channel]
                errors[channel][t] <- error
                Signals.addScaled (error * scales[channel]) work.Joint[channel] mean

        Array.Copy(mean, m, state, 0, n)

    {
        Standardized = errors
        LogVariances = logVariances
    }

let run (scheduler: IScheduler) (system: ModalSystem) (inputs: float[][]) (outputs: float[][]) : Innovations =
    runWith scheduler (fun _ _ _ -> ()) system inputs outputs

/// The filter after at most so many steps without a gap.
let predictor (scheduler: IScheduler) (steps: int) (system: ModalSystem) : Predictor =
    let m, work = system.Channels, start 1 system
    let everyChannel = Array.create m true

    let rec settle (left: int) =
        scheduler.Checkpoint()

        if update system everyChannel work > Steady * float (system.Order + 1) && left > 0 then
            settle (left - 1)

    settle steps

    let columns =
        Array.init m (fun c -> Dense.scale (1.0 / sqrt (work.Joint[c][c])) work.Joint[c])

    let lower = Array.init m (fun i -> Array.init (i + 1) (fun c -> columns[c][i]))

    {
        Output = Rows.whiten lower system.Output
        Gains = columns |> Array.map (Array.skip m)
        Lower = lower
    }

/// One step of the filter's own dynamics, on a row that has an entry for each state: r·(A − KC).
let closedLoop (eigenvalues: Complex[]) (predictor: Predictor) (row: float[]) : float[] =
    let turned =
        Array.init row.Length (fun j ->
            eigenvalues[j].Real * row[j]
            - eigenvalues[j].Imaginary * row[ModalSystem.partner eigenvalues j])

    Dense.subtract turned (Rows.combine row.Length predictor.Output (Rows.apply predictor.Gains row))
