using System.Numerics;
using LdsKernel.IO;

namespace LdsKernel.Unit.Estimation;

/// <summary>The default estimator, with no options, on records whose modes are known.</summary>
public sealed class RecordingTests
{
    private static readonly ReadOptions AsChannels = new() { Layout = TableLayout.Channels };

    [Fact]
    public void A_yearly_cycle_is_told_from_the_weather_around_it()
    {
        var fit = Case("annual-cycle.csv");

        AssertNear([365.25], Periods(fit), 0.01);
        Assert.Equal(0.6, fit.Modes.Single(mode => mode.Eigenvalue.Imaginary == 0).Modulus, 0.05);
    }

    [Theory]
    [InlineData("tone-in-noise.csv", 200.0)]
    [InlineData("two-close-tones.csv", 20.0, 22.0)]
    [InlineData("white-false-alarm.csv", 20.0)]
    public void Tones_in_noise_are_steady_and_leave_white_residuals(string file, params double[] periods)
    {
        var fit = Case(file);

        AssertNear(periods, Periods(fit).Order(), 0.01);
        Assert.All(fit.Modes, mode => Assert.True(!mode.IsGrowing && Math.Abs(mode.Modulus - 1) < 1e-3, $"{mode}"));
        Assert.InRange(fit.ResidualPValue!.Value, 0.05, 1);
        Assert.Empty(fit.Warnings);
    }

    [Theory]
    [InlineData(2000, 1.5)]
    [InlineData(5000, 1.5)]
    [InlineData(5000, 3)]
    [InlineData(5000, 8)]
    public void Tones_a_few_bins_apart_stay_two_in_a_record_of_any_length(int length, double bins) => Assert.All(Enumerable.Range(0, 3), seed =>
    {
        double[] angles = [0.7 + (Math.Tau * bins / length), 0.7];
        var fit = Dynamics.Estimate([.. Signals.Noise(length, seed).Select((noise, t) => noise + Math.Sin(angles[0] * t) + Math.Sin((angles[1] * t) + 1))]);

        AssertNear([.. angles.Select(angle => Math.Tau / angle)], Periods(fit).Order(), 0.0005);
    });

    [Theory]
    [InlineData(200)]
    [InlineData(20)]
    [InlineData(2.02)]
    public void A_tone_in_noise_is_found_at_a_given_order(double period)
    {
        var found = Enumerable.Range(0, 20).Select(seed =>
            Dynamics.Estimate([.. Signals.Noise(1000, seed).Select((noise, t) => noise + Math.Cos((Math.Tau * t / period) + seed))], new EstimateOptions { Order = 2 }).Modes[0]);

        Assert.InRange(found.Count(mode => Math.Abs((mode.Period / period) - 1 ?? 1) < 0.02 && mode.Modulus > 0.998), 19, 20);
    }

    [Fact]
    public void A_growing_season_leads_with_its_fundamental()
    {
        var fit = Case("growing-season.csv");

        AssertNear([12, 6], Periods(fit)[..2], 0.01);
        AssertNear([2.4, 3, 4], Periods(fit)[2..].Order(), 0.01);
        Assert.All(fit.Modes, mode => Assert.True(mode.IsGrowing && Math.Abs(mode.Modulus - 1.01) < 0.002, $"{mode}"));
    }

    [Fact]
    public void A_walk_with_heavy_tails_has_a_unit_root_and_no_oscillation()
    {
        var fit = Case("heavy-tailed-walk.csv");

        Assert.Empty(Periods(fit));
        Assert.Equal(1, fit.Modes[0].Eigenvalue.Real, 0.005);
        Assert.False(fit.Modes[0].IsGrowing);
    }

    [Fact]
    public void One_bad_sample_is_named_and_changes_nothing()
    {
        var fits = Dynamics.EstimateAll(SeriesFiles.Read(PathOf("one-bad-sample.csv")));

        AssertNear([19.7, 19.7, 19.7, 19.7], fits.SelectMany(Periods), 0.01);
        Assert.Equal(["", "", "sample 201", "sample 500"], fits.Select(fit => string.Concat(fit.Warnings).Split(" is wild")[0]));
    }

    [Fact]
    public void Squares_have_three_steady_unit_roots() => Assert.Equal(
        Enumerable.Repeat((Complex.One, false), 3),
        Case("squares.csv").Modes.Select(mode => (new Complex(Math.Round(mode.Eigenvalue.Real, 9), mode.Eigenvalue.Imaginary), mode.IsGrowing)));

    [Fact]
    public void Two_sales_among_zeros_get_a_reason_and_no_fit() => Assert.Contains("too seldom", Case("zeros-then-sale.csv").Error);

    [Fact]
    public void Six_channels_of_a_grid_give_its_three_modes()
    {
        var modes = Structure(PathOf("grid-crash.npy"), rate: 10);

        AssertNear([0.25, 0.40, 0.65], modes.Select(mode => mode.Frequency!.Value), 0.01);
        Assert.All(modes, mode => Assert.Equal(0.05, mode.DampingRatio!.Value, 0.015));
    }

    [DataTheory]
    [InlineData("koma_shearframe", 12, new[] { 0.1811, 0.5256, 0.8209, 1.0443, 1.1824 }, new[] { 4.385, 1.486, 0.925, 0.706, 0.611 })]
    [InlineData("lysefjord_sim", 15, new[] { 0.2045, 0.3185, 0.4379, 0.5823, 0.8551, 1.1703 }, new[] { 0.499, 0.499, 0.497, 0.495, 0.489, 0.480 })]
    public void Public_structures_give_their_modes_and_no_others(string name, double rate, double[] hertz, double[] percent)
    {
        var modes = Structure(Repository.Data($"modes/{name}.npy"), rate);

        AssertNear(hertz, modes.Select(mode => mode.Frequency!.Value), 0.01);
        Assert.InRange(modes.Zip(percent, (mode, truth) => Math.Abs((100 * mode.DampingRatio!.Value / truth) - 1)).Order().ElementAt(modes.Length / 2), 0, 0.15);
    }

    [DataFact]
    public void A_phone_on_a_floor_finds_its_resonance() =>
        Assert.Equal(17.8, Structure(Repository.Data("modes/slab_phone.npy"), 425.08).MaxBy(mode => mode.Share)!.Frequency!.Value, 0.18);

    [DataTheory]
    [InlineData("daily-min-temperatures", 365.25)]
    [InlineData("airline-passengers", 12.0)]
    [InlineData("nyc_taxi", 48.0, 24.0)] // By its periodogram, the week is only its fifth strongest.
    public void Known_cycles_are_among_the_three_strongest(string name, params double[] known)
    {
        var strongest = Periods(Dynamics.Estimate(SeriesFiles.Read(Repository.Data($"cycles/{name}.csv")).Single())).Take(3);

        Assert.All(known, period => Assert.Contains(strongest, found => Math.Abs((found / period) - 1) < 0.01));
    }

    private static string PathOf(string file) => Repository.PathOf($"tests/Unit/Estimation/Cases/{file}");

    private static SeriesFit Case(string file) => Dynamics.Estimate(SeriesFiles.Read(PathOf(file)).Single());

    private static IEnumerable<Mode> Oscillations(SeriesFit fit) => fit.Modes.Where(mode => mode.Eigenvalue.Imaginary > 0 && !mode.IsSpurious);

    /// <summary>The strongest first.</summary>
    private static double[] Periods(SeriesFit fit) => [.. Oscillations(fit).OrderByDescending(mode => mode.Share).Select(mode => mode.Period!.Value)];

    /// <summary>By rising frequency.</summary>
    private static Mode[] Structure(string path, double rate) =>
        [.. Oscillations(Dynamics.Estimate(SeriesFiles.Read(path, AsChannels with { Interval = 1 / rate }).Single())).OrderBy(mode => mode.Frequency)];

    private static void AssertNear(double[] expected, IEnumerable<double> actual, double share) =>
        Assert.Equal(expected, actual, (first, second) => Math.Abs((second / first) - 1) <= share);
}
