module internal LdsKernel.FSharp.Quantile

open MathNet.Numerics.Statistics

/// Zero for no values.
let at (share: float) (values: float[]) : float =
    if values.Length = 0 then
        0.0
    else
        ArrayStatistics.QuantileInplace(Array.copy values, share)

let median (values: float[]) : float = at 0.5 values

/// The standard deviation of normal offsets, from their median size, which a few wild ones do not move.
let deviation (offsets: float[]) : float = 1.4826 * median (Array.map abs offsets)
