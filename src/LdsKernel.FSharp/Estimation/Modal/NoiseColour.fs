/// The filter that whitens the noise beside the exponentials of a record.
module internal LdsKernel.FSharp.NoiseColour

open System
open System.Numerics.Tensors

[<Literal>]
let private HighestColour = 24

/// A filter is taken to leave this share of the variance at least, or it would stand in for nearly exact tones.
[<Literal>]
let private LeastLeft = 1e-9

/// Below this variance, in units of a channel's, what is left is rounding error.
[<Literal>]
let private Negligible = 1e-22

let private highestColour (weights: RowWeights) : int =
    VectorAutoregression.highestOrder HighestColour 1 weights

let rowsOf (weights: RowWeights) : float =
    float (RowWeights.count (highestColour weights + 1) weights)

let centred (weights: float[]) (signal: float[]) : float[] =
    let mean =
        Signals.dot weights signal / TensorPrimitives.Sum<float>(ReadOnlySpan weights)

    let result = GC.AllocateUninitializedArray<float> signal.Length
    TensorPrimitives.Subtract<float>(ReadOnlySpan signal, mean, Span result)
    result

let private lowerOf (floor: float) (weights: float[]) (rows: float) (signals: float[][]) : float[][] =
    let offsets = Array.map (centred weights) signals
    let gram = Rows.products (Array.map (Signals.product weights) offsets) offsets

    Rows.init gram.Length gram.Length (fun i j -> gram[i][j] / rows + (if i = j then Negligible + floor else 0.0))
    |> Rows.factor 1e-14

/// By least squares on the same rows at every order. The channels count by an earlier covariance.
let fit (scheduler: IScheduler) (weights: RowWeights) (earlier: float[][]) (signals: float[][]) : Colour =
    let highest, rows = highestColour weights, rowsOf weights
    let ofRows = RowWeights.ofRows (highest + 1) 1 weights

    let m = signals.Length

    let covariance =
        LaggedCovariance.compute scheduler 1 (highest + 1) ofRows (Rows.whiten earlier signals)

    // Newest first, the past is nested in the leading variables, and the target comes last.
    let lower =
        Rows.init (highest + 1) (highest + 1) (fun i j ->
            Array.sum (Array.init m (fun c -> covariance[i * m + c][j * m + c])))
        |> Rows.factorOf VectorAutoregression.Ridge (Array.append [| highest - 1 .. -1 .. 0 |] [| highest |])

    let criterion (order: int) =
        let rest = lower[highest].[order..]
        rows * float signals.Length * log (Dense.dot rest rest) + float order * log rows

    let order = Dense.lowest (Array.init (highest + 1) criterion)
    let phi = Rows.backward lower lower[highest].[.. order - 1]

    let colour =
        {
            Filter = Array.append (Array.rev (Dense.scale -1.0 phi)) [| 1.0 |]
            Lower = earlier
            Cost = 0.0
        }

    let floor =
        LeastLeft
        * (signals |> Array.averageBy (fun own -> Signals.dot own own / float own.Length))

    let white =
        lowerOf floor ofRows rows (Array.map (Exponentials.filter colour) signals)

    // Channels that share their noise predict each other, and exponentials must do better than that too.
    let joint =
        Rows.factorOf VectorAutoregression.Ridge [| 0 .. covariance.Length - 1 |] covariance

    let costAt (order: int) =
        rows
        * (Rows.logDeterminant (Array.sub joint (order * m) m)
           + Rows.logDeterminant earlier
           + float m * log (Array.sum ofRows / rows))
        + float (order * m * m) * log rows

    let costs = if m = 1 then [] else List.map costAt [ 1..highest ]

    { colour with
        Lower = white
        Cost = List.min (rows * Rows.logDeterminant white + float order * log rows :: costs)
    }

let white (weights: RowWeights) (signals: float[][]) : Colour =
    let ofRows = RowWeights.ofRows 1 1 weights

    {
        Filter = [| 1.0 |]
        Lower = lowerOf 0.0 ofRows (float (RowWeights.count 1 weights)) signals
        Cost = 0.0
    }
