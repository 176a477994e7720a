using System.Diagnostics;
using static LdsKernel.Benchmarks.Markdown;

namespace LdsKernel.Benchmarks;

/// <summary>A batch on two threads against one, and how long the collector stops them.</summary>
internal static class TwoCores
{
    private const int LeastRounds = 8;
    private const int LeastSeconds = 10;

    public static void Run()
    {
        var many = Workloads.Collection(20_000);
        Head("batch", "one core", "two cores", "of which stopped", "ratio");
        Compare("`iterated` at order 2, 20,000 series", many, new EstimateOptions { Estimator = Estimator.Iterated, Order = 2 });
        Compare("`likelihood` at order 2, 20,000 series", many, new EstimateOptions { Order = 2 });
        Compare("no options, 1,000 series", many[..1000], new EstimateOptions());
    }

    // The two take turns, and each is given its best round.
    private static void Compare(string name, TimeSeries[] series, EstimateOptions options)
    {
        var clock = Stopwatch.StartNew();
        var rounds = Enumerable.Range(0, int.MaxValue).TakeWhile(round => round < LeastRounds || clock.Elapsed.TotalSeconds < LeastSeconds)
            .Select(_ => (One: Time(series, options with { Threads = 1 }), Two: Time(series, options with { Threads = 2 }))).ToArray();
        var (one, two) = (rounds.Min(round => round.One), rounds.Min(round => round.Two));
        Row(name, Duration(one.Seconds), Duration(two.Seconds), Duration(two.Stopped), $"{Rounded(one.Seconds / two.Seconds)}× as fast");
    }

    private static (double Seconds, double Stopped) Time(TimeSeries[] series, EstimateOptions options)
    {
        var (stopped, clock) = (GC.GetTotalPauseDuration(), Stopwatch.StartNew());
        Dynamics.EstimateAll(series, options);
        return (clock.Elapsed.TotalSeconds, (GC.GetTotalPauseDuration() - stopped).TotalSeconds);
    }
}
