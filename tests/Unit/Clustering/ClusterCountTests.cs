using System.Numerics;
using LdsKernel.IO;
using static LdsKernel.Unit.Signals;

namespace LdsKernel.Unit.Clustering;

/// <summary>The choice of k.</summary>
public class ClusterCountTests
{
    private const int Length = 500;

    private static readonly Dictionary<string, Func<int, double[]>> Processes = new()
    {
        ["walk"] = seed => Driven(Noise(Length, seed), 1),
        ["noise"] = seed => Noise(Length, seed),
        ["machine"] = seed => [.. Oscillation(Slow, Length, seed).Select((sample, t) => sample + (3 * Math.Sin((1.7 * t) + seed)))],
        ["spiky"] = seed => Driven(Noise(Length, seed).Map(value => value * value * value), Pair(Middling)),
    };

    public static TheoryData<ClusterMethod> Methods => [ClusterMethod.Multiscale, ClusterMethod.Cepstral];

    // Yule–Walker's fit of a strong tone depends on its phase, which now and then divides machines under cepstral.
    [Theory]
    [InlineData(ClusterMethod.Multiscale, "walk noise machine spiky")]
    [InlineData(ClusterMethod.Cepstral, "walk noise spiky")]
    public void Samples_of_one_process_are_one_cluster(ClusterMethod method, string processes) => Assert.All(processes.Split(' ').Select(name => Processes[name]), draw =>
    {
        var results = Enumerable.Range(0, 10).Select(trial => Cluster(Enumerable.Range(50 * trial, 50).Select(seed => new TimeSeries(draw(seed))), method));

        Assert.InRange(results.Count(result => result.Clusters.Count == 1), 9, 10);
    });

    [Fact]
    public void One_cluster_comes_with_its_reason_and_a_given_count_overrules_it()
    {
        TimeSeries[] walks = [.. SeriesFiles.Read(Repository.PathOf("tests/Unit/Clustering/Cases/same-random-walks.csv"))];

        Assert.Equal("k = 1: the series differ no more than samples of one process would", Cluster(walks, ClusterMethod.Multiscale).ClustersChoice!.Reason);
        Assert.Equal(3, Dynamics.Cluster(walks, new ClusterOptions { Method = ClusterMethod.Multiscale, Clusters = 3 }).Clusters.Count);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Near_groups_small_collections_and_a_small_minority_are_still_divided(ClusterMethod method)
    {
        TimeSeries[][] collections =
        [
            Groups(25, 2000, Slow, Complex.FromPolarCoordinates(0.95, 0.46)),
            Groups(3, Length, Slow, Fast),
            [.. Groups(47, Length, Slow), .. Enumerable.Range(100, 3).Select(seed => new TimeSeries(Oscillation(Middling, Length, seed)) { Label = "few" })],
        ];

        Assert.All(collections, series => Assert.Equal(1, Cluster(series, method).Scores!.Ami));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    [InlineData(ClusterMethod.Weighted)]
    public void The_search_passes_its_default_limit_but_never_one_that_was_given(ClusterMethod method)
    {
        var series = Groups(8, 2000, [.. Enumerable.Range(1, 15).Select(step => Complex.FromPolarCoordinates(0.97, 0.19 * step))]);

        var free = Cluster(series, method);
        var limited = Dynamics.Cluster(series, new ClusterOptions { Method = method, MaxClusters = 12 });

        Assert.Equal((15, 1), (free.Clusters.Count, free.Scores!.Ami));
        Assert.Empty(free.Warnings);
        Assert.Equal(12, limited.Clusters.Count);
        Assert.Contains("12 clusters is the most that were tried, so there may be more", limited.Warnings);
        Assert.Equal(new ClusterOptions(), new ClusterOptions { MaxClusters = 12 });
    }

    [Theory]
    [InlineData(9)]
    [InlineData(24)]
    public void A_row_of_resonances_is_counted_with_no_options(int count)
    {
        var result = Dynamics.Cluster(Groups(8, 2000, [.. Enumerable.Range(1, count).Select(step => Complex.FromPolarCoordinates(0.96, 3.0 * step / (count + 1)))]));

        Assert.Equal((count, 1), (result.Clusters.Count, result.Scores!.Ami));
    }

    [Fact]
    public void Chance_gaps_in_a_small_continuum_seldom_make_clusters()
    {
        var counts = Enumerable.Range(0, 40).Select(trial =>
        {
            var random = Kernel.Randomness.ofSeed(trial);
            return Cluster(Enumerable.Range(0, 8).Select(seed => new TimeSeries(Oscillation(Complex.FromPolarCoordinates(0.95, 1 + random.NextDouble()), 2000, (8 * trial) + seed))), ClusterMethod.Weighted).Clusters.Count;
        });

        Assert.InRange(counts.Count(count => count == 1), 21, 40);
    }

    private static ClusterResult Cluster(IEnumerable<TimeSeries> series, ClusterMethod method) => Dynamics.Cluster(series, new ClusterOptions { Method = method });
}
