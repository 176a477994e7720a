using System.Diagnostics;
using System.Globalization;
using System.Numerics.Tensors;
using static LdsKernel.Benchmarks.Markdown;

namespace LdsKernel.Benchmarks;

/// <summary>Times our work and each peer's on the same data, one straight after the other. Both sides get their best run.</summary>
internal static class PeerComparison
{
    private const int PeerSeries = 200;
    private const int ToolSeries = 20_000;
    private const string Bonn = "../shared/data/bonn";

    private static string Python => Environment.GetEnvironmentVariable("LDS_PYTHON") ?? "/usr/bin/python3";

    /// <param name="fitsOnly">Leaves out the rows that need an idle machine: all but those against the peers' fits.</param>
    public static void Run(bool fitsOnly)
    {
        var folder = Directory.CreateTempSubdirectory("lds-peers-");
        try
        {
            Head("work", "ours", "against", "theirs", "ratio");
            Compare(folder.FullName, fitsOnly);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Compare(string folder, bool fitsOnly)
    {
        var many = Workloads.Collection(ToolSeries);
        var few = many[..PeerSeries];
        var file = Save(folder, "few.npy", few);

        var hannan = Peer(Python, 1, Child.Beside("Peers/peers.py"), "hannan_rissanen", file).Seconds / PeerSeries;
        Faster("`iterated`, one fit", AsTheAuthors(few), "statsmodels' `hannan_rissanen`", hannan);
        var css = Peer("Rscript", 1, Child.Beside("Peers/peers.R"), file, "1000", "css").Seconds / PeerSeries;
        Faster("`likelihood`, one fit", Each(few, Estimator.Likelihood), "R's `arima` by CSS", css);

        CompareOnRecordings(folder);
        if (!fitsOnly)
        {
            CompareWithOurselves(few);
            CompareKMeans(folder);
        }

        file = Save(folder, "many.npy", many);
        Tool("--method iterated --order 2 --ma-order 1 -k 5", "`hannan_rissanen`, fitting alone", hannan);
        Tool("--method weighted --order 2 -k 5", "`arima`, fitting alone", css);
        Tool("--method iterated", "`hannan_rissanen`, fitting alone", hannan);
        Tool("--method weighted", "`arima`, fitting alone", css);

        void Tool(string flags, string peer, double each) =>
            Faster($"`lds cluster {flags}`", ProcessorTime(["dotnet", Child.Beside("lds.dll"), "cluster", file, .. flags.Split(' ')]), peer, each * ToolSeries);
    }

    private static void CompareOnRecordings(string folder)
    {
        var record = Structures.Ten.Ambient(0).Series;
        var file = Save(folder, "ten.npy", [.. record.Channels.Select(channel => new TimeSeries(channel.Span))]);
        var (seconds, order) = Peer(Python, 1, Child.Beside("Peers/peers.py"), "subspace", file);
        Slower($"the default on 10 modes and 12 channels, at order {Dynamics.Estimate(record).Order}", Best(() => Dynamics.Estimate(record).Modes.Count), $"a subspace fit in numpy, at order {order}", seconds);

        if (Directory.Exists(Bonn))
        {
            TimeSeries[] traces = [.. IO.SeriesFiles.Read(Bonn).Where((_, index) => index % 100 == 0)];
            var ours = Best(() => traces.Sum(trace => Dynamics.Estimate(trace).Modes.Count)) / traces.Length;
            foreach (var (mode, name) in new[] { ("auto", "R's `auto.arima`"), ("loop", "R's `arima` at orders 1 to 8") })
            {
                var theirs = Peer("Rscript", 1, Child.Beside("Peers/peers.R"), Save(folder, "bonn.npy", traces), $"{traces[0].Length}", mode).Seconds;
                Faster("the default on one Bonn EEG", ours, name, theirs / traces.Length);
            }
        }
    }

    private static void CompareWithOurselves(TimeSeries[] few)
    {
        var huge = Workloads.Collection(1, length: 50_000_000);
        Slower("`iterated`, 50 million samples", Each(huge, Estimator.Iterated), "`TensorPrimitives.Sum`", Best(() => TensorPrimitives.Sum(huge[0].Channels[0].Span)));

        foreach (var estimator in new[] { Estimator.Iterated, Estimator.Likelihood })
        {
            var name = $"`{estimator.ToString().ToLowerInvariant()}`";
            Slower($"{name}, 1% missing", Each(Workloads.WithGaps(few), estimator), "without gaps", Each(few, estimator));
        }
    }

    private static void CompareKMeans(string folder)
    {
        var rows = Workloads.Points();
        var points = Kernel.PointsModule.ofRows(rows);
        var (seconds, inertia) = Peer(Python, 2, Child.Beside("Peers/peers.py"), "kmeans", Save(folder, "points.npy", [.. rows.Select(row => new TimeSeries(row))]));
        Faster("k-means", Best(() => Workloads.KMeans(points)), $"scikit-learn, at {inertia / Workloads.KMeans(points):0.0000} of our inertia", seconds);
    }

    private static double ProcessorTime(string[] command) => Peer(Python, 1, [Child.Beside("Peers/peers.py"), "command", .. command]).Seconds;

    /// <summary>The paper's algorithm with q = n − 1, as its authors ran it.</summary>
    private static double AsTheAuthors(TimeSeries[] series)
    {
        var options = new EstimateOptions { Estimator = Estimator.Iterated, Order = 2, MaOrder = 1 };
        return Best(() => series.Sum(one => Dynamics.Estimate(one, options).ArCoefficients[0])) / series.Length;
    }

    private static double Each(TimeSeries[] series, Estimator estimator) => Best(() => Workloads.FitEach(series, estimator)) / series.Length;

    /// <summary>The least time of at least five runs over at least three seconds of processor time, by when the runtime has optimised the code.</summary>
    private static double Best(Func<double> work)
    {
        var (best, begun) = (double.PositiveInfinity, Environment.CpuUsage.TotalTime);
        for (var run = 0; run < 5 || (Environment.CpuUsage.TotalTime - begun).TotalSeconds < 3; run++)
        {
            var start = Stopwatch.GetTimestamp();
            work();
            best = Math.Min(best, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return best;
    }

    private static (double Seconds, double Merit) Peer(string program, int threads, params string[] arguments)
    {
        var figures = Child.Start(program, arguments, threads).Finish().Split(' ');
        return (double.Parse(figures[0], CultureInfo.InvariantCulture), double.Parse(figures[1], CultureInfo.InvariantCulture));
    }

    private static string Save(string folder, string name, TimeSeries[] series)
    {
        var path = Path.Combine(folder, name);
        Child.WriteNpy(File.Create(path), series, series.Length);
        return path;
    }

    private static void Faster(string work, double ours, string peer, double theirs) =>
        Row(work, Duration(ours), peer, Duration(theirs), $"{Rounded(theirs / ours)}× as fast");

    private static void Slower(string work, double ours, string peer, double theirs) =>
        Row(work, Duration(ours), peer, Duration(theirs), $"{Rounded(ours / theirs)}× the time");
}
