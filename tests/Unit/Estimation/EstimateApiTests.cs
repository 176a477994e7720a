using System.Numerics;
using System.Text.Json;
using static LdsKernel.Unit.Signals;

namespace LdsKernel.Unit.Estimation;

public class EstimateApiTests
{
    [Fact]
    public void A_mode_is_described_in_samples_and_in_time()
    {
        // 5 Hz under an envelope of exp(-2t), at 100 samples a second.
        var series = new TimeSeries(Of(300, t => Math.Exp(-0.02 * t) * Math.Cos(Math.Tau * t / 20))) { SamplingInterval = 0.01 };

        var mode = Dynamics.Estimate(series).Modes[0];

        Assert.Equal(20, mode.Period!.Value, 1e-8);
        Assert.Equal(Math.Log(2) / 0.02, mode.HalfLife!.Value, 1e-8);
        Assert.Equal(5, mode.Frequency!.Value, 1e-8);
        Assert.Equal(2, mode.DecayRate!.Value, 1e-8);
        Assert.Equal(2 / double.Hypot(2, Math.Tau * 5), mode.DampingRatio!.Value, 1e-8);
        Assert.Equal("0.9322+0.3029i ± 0", mode.ToString());
    }

    [Fact]
    public void What_a_mode_does_not_have_is_null()
    {
        var growing = Dynamics.Estimate(Of(50, t => Math.Pow(1.1, t)), new EstimateOptions { Order = 1, Estimator = Estimator.Ols }).Modes[0];

        Assert.All([growing.Period, growing.HalfLife, growing.Frequency, growing.DecayRate, growing.StandardError], value => Assert.Null(value));
        Assert.Equal("1.1000", growing.ToString());
    }

    [Fact]
    public void Rounding_does_not_make_a_steady_mode_decay_or_grow()
    {
        var (tone, ramp) = (Dynamics.Estimate(Of(600, t => Math.Sin(0.3 * t))), Dynamics.Estimate(Of(600, t => 2 + (0.1 * t))));

        Assert.Equal((null, 0), (tone.Modes[0].HalfLife, tone.Modes[0].DampingRatio));
        Assert.Equal([Complex.One, Complex.One], ramp.Modes.Select(mode => mode.Eigenvalue));
    }

    [Fact]
    public void A_batch_keeps_its_order_and_goes_on_past_a_failure()
    {
        TimeSeries[] series = [new(Oscillation(Slow, 500, 1)) { Id = "first" }, new([1, 1, 1]), new(Oscillation(Fast, 500, 2))];

        var fits = Dynamics.EstimateAll(series, new EstimateOptions { Order = 2 });

        Assert.Equal([("first", true), ("1", false), ("2", true)], fits.Select(fit => (fit.Id, fit.Succeeded)));
        Assert.Equal(Dynamics.Estimate(series[2], 2).ArCoefficients, fits[2].ArCoefficients);
    }

    [Theory]
    [InlineData(Estimator.Iterated, 2)]
    [InlineData(Estimator.Ols, 3)]
    [InlineData(Estimator.Likelihood, 3)]
    [InlineData(Estimator.Iterated, null)]
    [InlineData(Estimator.Likelihood, null)]
    public void A_batch_keeps_all_that_single_fits_give(Estimator estimator, int? order)
    {
        var (noisy, options) = (Oscillation(Slow, 500, 1), new EstimateOptions { Estimator = estimator, Order = order });
        TimeSeries[] series =
        [
            new(noisy) { Id = "plain", SamplingInterval = 0.5 },
            new([.. noisy, 999, .. noisy]) { Id = "wild" },
            new(Of(200, t => Math.Sin(0.3 * t))) { Id = "exact" },
            new([noisy, Oscillation(Slow, 500, 2)]) { Id = "two" },
        ];

        Assert.Equal(series.Select(one => JsonSerializer.Serialize(Dynamics.Estimate(one, options))), Dynamics.EstimateAll(series, options).Select(fit => JsonSerializer.Serialize(fit)));
    }

    [Theory]
    [InlineData(Estimator.Iterated)]
    [InlineData(Estimator.Likelihood)]
    public void A_fit_allocates_nothing_in_proportion_to_the_length(Estimator estimator)
    {
        var samples = Oscillation(Middling, 1_000_000, 1);
        var options = new EstimateOptions { Estimator = estimator, Order = 2 };

        var before = GC.GetAllocatedBytesForCurrentThread();
        var fit = Dynamics.Estimate(samples, options);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, samples.Length * sizeof(double) / 20);
        Assert.InRange(fit.Modes.ErrorFrom(Pair(Middling)), 0, 0.01);
    }

    [Fact]
    public void Misuse_names_the_argument_and_its_value()
    {
        Assert.Contains("order must be from 1 to 64, but was 0", Assert.Throws<ArgumentOutOfRangeException>(() => Dynamics.Estimate([1, 2], 0)).Message, StringComparison.Ordinal);
        Assert.Equal("Alpha", Assert.Throws<ArgumentOutOfRangeException>(() => new EstimateOptions { Alpha = double.NaN }).ParamName);
        Assert.Equal("InputLags", Assert.Throws<ArgumentOutOfRangeException>(() => new EstimateOptions { InputLags = [-1] }).ParamName);
        Assert.Equal("channels", Assert.Throws<ArgumentException>(() => new TimeSeries([[1, 2], [1]])).ParamName);
        Assert.Contains("series[1] is null", Assert.Throws<ArgumentException>(() => Dynamics.EstimateAll([new TimeSeries([1.0]), null!])).Message, StringComparison.Ordinal);
        Assert.Equal("options", Assert.Throws<ArgumentException>(() => new OnlineEstimator(new EstimateOptions { Order = 2 })).ParamName);
        Assert.Equal("chunk", Assert.Throws<ArgumentException>(() => new OnlineEstimator(2).Append(new TimeSeries([[1], [2]]))).ParamName);
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1)]
    [InlineData(1e300)]
    public void A_stream_agrees_with_the_batch_fit_even_after_a_flat_start(double scale)
    {
        double[] samples = [.. Of(1500, _ => double.NaN), .. new double[1500], .. Oscillation(Slow, 9000, 1).Map(sample => scale * sample)];

        var online = samples.Chunk(777).Aggregate(new OnlineEstimator(2), (estimator, chunk) => estimator.Append(chunk));

        var batch = Dynamics.Estimate(samples, new EstimateOptions { Estimator = Estimator.Iterated, Order = 2 });
        Assert.Equal(samples.Length, online.Length);
        Assert.Equal(batch.ArCoefficients, online.Estimate().ArCoefficients, (left, right) => Math.Abs(left - right) < 1e-9);
    }

    [Fact]
    public void A_long_stream_without_dynamics_gets_its_reason()
    {
        var start = new OnlineEstimator(2);

        Assert.Equal("the series is empty", start.Estimate().Error);
        Assert.Equal("the series is constant", start.Append(new double[5000]).Estimate().Error);
        Assert.Equal("every value is missing", start.Append(Of(5000, _ => double.NaN)).Estimate().Error);
        Assert.Equal("sample 3001 is infinite", start.Append([.. Noise(3000, 1), double.PositiveInfinity, .. Noise(3000, 2)]).Estimate().Error);
    }

    [Fact]
    public void A_noise_free_stream_has_exact_eigenvalues_until_it_changes()
    {
        var tone = new OnlineEstimator(2).Append(Of(10_000, t => Math.Sin(0.3 * t)));
        var changed = tone.Append(Oscillation(Fast, 10_000, 1).Map(sample => 100 * sample));

        Assert.InRange(tone.Estimate().Modes.ErrorFrom(Pair(Complex.FromPolarCoordinates(1, 0.3))), 0, 1e-9);
        Assert.InRange(changed.Estimate().Modes.ErrorFrom(Pair(Fast)), 0, 0.05);
    }
}
