/// The best alignment of each of many series with one prototype, from spectra that are computed once.
module internal LdsKernel.FSharp.CrossCorrelation

open System
open System.Numerics
open LdsKernel.FSharp.Fourier

/// The greatest Σ prototype(t)·series(t + lag), summed over channels, and its lag.
[<Struct>]
type Peak = { Height: float; Lag: int }

[<NoEquality; NoComparison>]
type Spectra =
    private
        {
            Count: int
            Length: int
            Twiddles: Complex[]
            /// By batch and channel. A lane holds two series, as its real and imaginary parts.
            Batches: ComplexLanes[][][]
        }

/// The spectra of the channels of two series a lane, padded so that no lag wraps round.
let private transform
    (scheduler: IScheduler)
    (twiddles: Complex[])
    (length: int)
    (batch: Waveform[])
    : ComplexLanes[][] =
    Jit.optimizeNow ()
    let samples = Array.zeroCreate<float> (2 * Vector<float>.Count)

    let channels =
        Array.init batch[0].Length (fun _ -> Array.zeroCreate twiddles.Length)

    for channel in 0 .. channels.Length - 1 do
        for t in 0 .. length - 1 do
            Scheduler.poll scheduler t

            for slot in 0 .. batch.Length - 1 do
                let values = batch[slot][channel]
                samples[slot] <- if t < values.Length then values[t] else 0.0

            channels[channel][t] <-
                {
                    Re = Vector(samples, 0)
                    Im = Vector(samples, Vector<float>.Count)
                }

        forward twiddles (Span channels[channel])

    channels

/// For series of one shape.
let spectra (scheduler: IScheduler) (series: Waveform[]) : Spectra =
    let length = Waveforms.length series[0]

    let twiddles =
        twiddles (int (BitOperations.RoundUpToPowerOf2(uint (2 * length - 1))))

    {
        Count = series.Length
        Length = length
        Twiddles = twiddles
        Batches =
            Array.chunkBySize (2 * Vector<float>.Count) series
            |> Scheduler.map scheduler (transform scheduler twiddles length)
    }

let private correlate (prototype: ComplexLanes[][]) (batch: ComplexLanes[][]) (product: ComplexLanes[]) : unit =
    Jit.optimizeNow ()
    System.Array.Clear product

    for channel in 0 .. batch.Length - 1 do
        let fixedSide, moving = prototype[channel], batch[channel]

        for bin in 0 .. product.Length - 1 do
            product[bin] <- add product[bin] (multiply moving[bin] fixedSide[bin].Re -fixedSide[bin].Im)

let private highest (length: int) (correlations: ComplexLanes[]) : Peak[] =
    Jit.optimizeNow ()
    let mutable topRe, topIm = Vector -infinity, Vector -infinity
    let mutable lagRe, lagIm = Vector<int64>.Zero, Vector<int64>.Zero

    for lag in 1 - length .. length - 1 do
        let value = correlations[lag &&& (correlations.Length - 1)]
        lagRe <- Vector.ConditionalSelect(Vector.GreaterThan(value.Re, topRe), Vector(int64 lag), lagRe)
        lagIm <- Vector.ConditionalSelect(Vector.GreaterThan(value.Im, topIm), Vector(int64 lag), lagIm)
        topRe <- Vector.MaxNative(topRe, value.Re)
        topIm <- Vector.MaxNative(topIm, value.Im)

    let peaks (tops: Vector<float>) (lags: Vector<int64>) =
        Array.init Vector<float>.Count (fun lane ->
            {
                Height = tops[lane] / float correlations.Length
                Lag = int lags[lane]
            })

    Array.append (peaks topRe lagRe) (peaks topIm lagIm)

let peaks (scheduler: IScheduler) (spectra: Spectra) (prototype: Waveform) : Peak[] =
    let everyLane =
        transform scheduler spectra.Twiddles spectra.Length (Array.create Vector<float>.Count prototype)

    let peaksOf batches =
        let product = Array.zeroCreate spectra.Twiddles.Length

        batches
        |> Array.collect (fun batch ->
            scheduler.Checkpoint()
            correlate everyLane batch product
            inverse spectra.Twiddles (Span product)
            highest spectra.Length product)

    Array.chunkBySize 8 spectra.Batches
    |> Scheduler.map scheduler peaksOf
    |> Array.concat
    |> Array.take spectra.Count
