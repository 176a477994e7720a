using System.Numerics;
using LdsKernel.Experiments;
using MathNet.Numerics.Distributions;
using static LdsKernel.Benchmarks.Markdown;

namespace LdsKernel.Benchmarks;

/// <summary>How often one process is found to be one cluster, and several resonances to be as many.</summary>
internal static class CountAccuracy
{
    public const int UsualTrials = 60;

    private const int Warmup = 200;
    private static readonly ClusterMethod[] Methods = [ClusterMethod.Auto, ClusterMethod.Multiscale, ClusterMethod.Cepstral];
    private static readonly int[] Lengths = [200, 500, 1000];

    private static readonly (string Name, Func<Random, int, double[]> Draw)[] Processes =
    [
        ("random walks", (random, length) => Filtered(length, [1], () => Gaussian(random))),
        ("white noise", (random, length) => Filtered(length, [], () => Gaussian(random))),
        ("machines: a resonance, two tones and noise", Machine),
        ("spiky: a resonance driven by Student's t₂", (random, length) => Filtered(length, Resonance(0.8, 0.6), () => StudentT.Sample(random, 0, 1, 2))),
        ("spiky: a resonance with spikes in 4% of its samples", (random, length) =>
            [.. Filtered(length, Resonance(0.9, 0.5), () => Gaussian(random)).Select(sample => sample + (random.NextDouble() < 0.04 ? 15 * Gaussian(random) : 0))]),
    ];

    public static void Run(int trials)
    {
        Head(["k right", "trials", .. Methods.Select(method => $"`{method.Name()}`")]);
        foreach (var (name, draw) in Processes)
        {
            Counts(name, trials, (random, trial) => (1, [.. Enumerable.Range(0, 50).Select(_ => new TimeSeries(draw(random, Lengths[trial % Lengths.Length])))]));
        }

        Counts("2 to 6 resonances", trials, (random, trial) => Resonances(random, 2 + (trial % 5)));
        Counts("7 to 11 resonances", trials / 3, (random, trial) => Resonances(random, 7 + (trial % 5)));
        Counts("13 to 17 resonances", trials / 3, (random, trial) => Resonances(random, 13 + (trial % 5)));
    }

    private static void Counts(string title, int trials, Func<Random, int, (int Count, TimeSeries[] Series)> draw)
    {
        bool[][] right = [.. Enumerable.Range(0, trials).AsParallel().Select(trial =>
        {
            var (count, series) = draw(Kernel.Randomness.ofSeed(Trials.SeedAt(2, trial)), trial);
            return Array.ConvertAll(Methods, method => Dynamics.Cluster(series, new ClusterOptions { Method = method, Threads = 1 }).Clusters.Count == count);
        })];
        Row([title, $"{trials}", .. Methods.Select((_, index) => Share(right, each => each[index]))]);
    }

    /// <summary>Evenly spaced in frequency, with 6 to 20 noisy series of each.</summary>
    private static (int, TimeSeries[]) Resonances(Random random, int count) =>
    (count, [
        .. from cluster in Enumerable.Range(0, count)
           let phi = Resonance(ContinuousUniform.Sample(random, 0.93, 0.98), 3 * (cluster + 0.5) / count)
           from member in Enumerable.Range(0, random.Next(6, 21))
           select new TimeSeries(Filtered(1000, phi, () => Gaussian(random)).Select(sample => sample + (0.3 * Gaussian(random)))),
    ]);

    private static double[] Machine(Random random, int length)
    {
        var phase = Math.Tau * random.NextDouble();
        return [.. Filtered(length, Resonance(0.95, 1.3), () => Gaussian(random)).Select((sample, t) => sample + (3 * Math.Sin((0.3 * t) + phase)) + Math.Sin((0.6 * t) + (2 * phase)) + (0.5 * Gaussian(random)))];
    }

    private static double[] Resonance(double modulus, double angle) => [2 * Complex.FromPolarCoordinates(modulus, angle).Real, -modulus * modulus];

    private static double Gaussian(Random random) => Normal.Sample(random, 0, 1);

    private static double[] Filtered(int length, double[] phi, Func<double> noise)
    {
        var samples = new double[Warmup + length];
        for (var t = phi.Length; t < samples.Length; t++)
        {
            samples[t] = noise();
            for (var lag = 1; lag <= phi.Length; lag++)
            {
                samples[t] += phi[lag - 1] * samples[t - lag];
            }
        }

        return samples[Warmup..];
    }
}
