using System.Numerics;
using static LdsKernel.Unit.Signals;

namespace LdsKernel.Unit.Estimation;

public class LikelihoodTests
{
    private const int Trials = 300;

    // The system on which the printed algorithm converges to the wrong eigenvalues.
    private static readonly LinearSystem Counterexample =
        new LinearSystem(new[,] { { 0.9, 0 }, { 0, 0.5 } }, new[,] { { 1.0 }, { 1 } }, new[,] { { 1.0, 1 } }).WithOutputNoise(1);

    private static readonly double[,] Rotation = { { 0.7, -0.5 }, { 0.5, 0.7 } };
    private static readonly Complex[] Turning = Pair(new Complex(0.7, 0.5));

    public static TheoryData<string> Kinds => ["one channel", "noisy", "gaps", "three channels", "repeated channel", "input", "input with gaps"];

    [Fact]
    public void It_converges_where_the_printed_algorithm_does_not()
    {
        var series = Counterexample.Simulate(2_000_000);

        Assert.InRange(Dynamics.Estimate(series, 2).Modes.ErrorFrom(0.9, 0.5), 0, 0.02);
        Assert.InRange(Dynamics.Estimate(series, new EstimateOptions { Order = 2, Estimator = Estimator.Iterated }).Modes.ErrorFrom(0.9, 0.5), 0.2, 1);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Confidence_discs_hold_the_truth_as_often_as_they_claim(string kind)
    {
        var fits = Dynamics.EstimateAll(Enumerable.Range(0, Trials).Select(seed => Observe(kind, seed)), new EstimateOptions { Order = 2 });

        // Three standard deviations of a binomial share about 0.95.
        Assert.InRange(fits.Average(fit => (fit.Modes[0].Eigenvalue - Turning[0]).Magnitude <= fit.Modes[0].ConfidenceRadius ? 1.0 : 0), 0.912, 0.988);
        Assert.All(fits, fit => Assert.True(fit.Converged));
    }

    [Fact]
    public void The_residual_test_rejects_a_right_model_one_time_in_twenty_and_a_wrong_one_always()
    {
        TimeSeries[] series = [.. Enumerable.Range(0, Trials).Select(seed => Observe("noisy", seed))];

        Assert.InRange(Rejected(2), 0.012, 0.088);
        Assert.Equal(1, Rejected(1));
        Assert.Contains(Dynamics.Estimate(series[0], 1).Warnings, warning => warning.Contains("not white", StringComparison.Ordinal));

        double Rejected(int order) => Dynamics.EstimateAll(series, new EstimateOptions { Order = order }).Average(fit => fit.ResidualPValue < 0.05 ? 1.0 : 0);
    }

    [Fact]
    public void Gaps_in_pairs_leave_a_long_fit_where_it_was()
    {
        var samples = Oscillation(Complex.FromPolarCoordinates(0.7, 0.5), 400_000, 1);

        var (whole, broken) = (Dynamics.Estimate(samples, 2).Modes[0], Dynamics.Estimate(Of(samples.Length, t => t % 84 >= 82 ? double.NaN : samples[t]), 2).Modes[0]);

        Assert.InRange((whole.Eigenvalue - broken.Eigenvalue).Magnitude, 0, 0.5 * whole.StandardError!.Value);
        Assert.InRange(broken.StandardError!.Value / whole.StandardError.Value, 0.9, 1.15);
    }

    [Fact]
    public void An_order_far_too_high_is_not_said_to_miss_dynamics()
    {
        var fits = Dynamics.EstimateAll(Groups(10, 1000, Middling), new EstimateOptions { Order = 20 });

        Assert.All(fits, fit => Assert.InRange(fit.ResidualPValue!.Value, 0.01, 1));
    }

    [Fact]
    public void Every_coefficient_comes_back_in_the_units_of_the_data()
    {
        var (input, noise) = (Noise(50_000, 1).Map(value => 100 * value), Noise(50_000, 2));
        var forcing = Of(input.Length, t => (0.02 * input[t]) + (3 * noise[t]) + (t == 0 ? 0 : (1.5 * noise[t - 1]) - (0.01 * input[t - 1])));

        var fit = Dynamics.Estimate(new TimeSeries([Driven(forcing, 0.8)], [input]), 1);

        Assert.Equal(0.8, fit.ArCoefficients[0], 0.01);
        Assert.Equal(0.5, Assert.Single(fit.MaCoefficients), 0.015);
        Assert.Equal([0.02, -0.01], Assert.Single(fit.InputCoefficients), (left, right) => Math.Abs(left - right) < 0.0006);
        Assert.Equal(9, fit.NoiseVariance, 0.2);
        Assert.Equal(fit.Modes[0].StandardError!.Value, Math.Sqrt(fit.ArCovariance![0, 0]), 1e-12);
    }

    [Fact]
    public void A_zero_on_the_unit_circle_is_found_and_leaves_white_residuals()
    {
        var level = Driven(Noise(3001, 1), 0.5);

        var fit = Dynamics.Estimate(Of(3000, t => level[t + 1] - level[t]), 1);

        Assert.Equal(0.5, fit.ArCoefficients[0], 0.05);
        Assert.InRange(fit.MaCoefficients[0], -1, -0.99);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void A_mode_that_a_sensor_cannot_see_is_called_barely_identified()
    {
        var fit = Dynamics.Estimate(Driven(Noise(2000, 1), 0.9), 2);

        Assert.Equal([false, true], fit.Modes.Select(mode => mode.IsBarelyIdentified));
        Assert.Contains("1 of 2 eigenvalues is barely identified", fit.Warnings);
    }

    [Fact]
    public void A_model_too_large_to_search_is_refused_with_advice()
    {
        var samples = Noise(1000, 0);
        var driven = new TimeSeries([samples], Enumerable.Range(1, 30).Select(seed => Noise(1000, seed)));

        Assert.StartsWith("the likelihood takes at most 256 terms, and this model has 287", Dynamics.Estimate(driven, 8).Error, StringComparison.Ordinal);
        Assert.StartsWith("the likelihood takes at most 48 terms across gaps", Dynamics.Estimate(samples.WithGaps(0.05, 1), new EstimateOptions { Order = 24, MaOrder = 24 }).Error, StringComparison.Ordinal);
        Assert.Equal(ModelKind.Subspace, Dynamics.Estimate([.. samples, double.NaN], 24).Model);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(5)]
    public void The_order_is_found_when_it_is_not_given(int order)
    {
        Complex[] eigenvalues = [.. new[] { Slow, Fast }.Take(order / 2).SelectMany(Pair), .. Enumerable.Repeat<Complex>(-0.8, order % 2)];

        var fit = Dynamics.Estimate(Driven(Noise(5000, order), eigenvalues));

        Assert.Equal(order, fit.Order);
        Assert.Equal(order, fit.OrderChoice!.Candidates.Single(candidate => candidate.Score == 0).Value);
    }

    private static TimeSeries Observe(string kind, int seed)
    {
        const int Length = 1000;
        var one = new LinearSystem(Rotation, new[,] { { 1.0 }, { 0 } }, new[,] { { 1.0, 0.5 } });
        var three = new LinearSystem(Rotation, new[,] { { 1.0 }, { 0 } }, new[,] { { 1.0, 0.5 }, { 0, 1 }, { -1, 1 } }).WithOutputNoise(0.1);
        var samples = one.Simulate(Length, seed).Channels[0].ToArray();
        var driven = one.WithStateNoise(0.5).Simulate([Noise(Length, -1 - seed)], seed);
        return kind switch
        {
            "one channel" => new TimeSeries(samples),
            "noisy" => one.WithOutputNoise(1).Simulate(Length, seed),
            "gaps" => new TimeSeries(samples.WithGaps(0.1, seed)),
            "three channels" => three.Simulate(Length, seed),
            "repeated channel" => new TimeSeries([samples, samples.Map(sample => 5 - (2 * sample))]),
            "input" => driven,
            _ => new TimeSeries([driven.Channels[0].ToArray().WithGaps(0.03, seed)], [driven.Inputs[0].ToArray().WithGaps(0.03, -1 - seed)]),
        };
    }
}
