using System.Diagnostics;
using static LdsKernel.Benchmarks.Markdown;

namespace LdsKernel.Benchmarks;

/// <summary>The whole of a short run of the installed tool, in turns with the portable build beside this program.</summary>
internal static class StartupRun
{
    private const int Rounds = 7;

    public static void Run(string installed)
    {
        Head("command", "portable", "installed", "ratio");
        foreach (var command in new[] { "cluster samples/sensors.csv", "eig samples/sensors.csv", "--version" })
        {
            var arguments = command.Split(' ');
            var rounds = Enumerable.Range(0, Rounds)
                .Select(_ => (Portable: Seconds(() => Child.Tool(arguments)), Installed: Seconds(() => Child.Start(installed, arguments))))
                .ToArray();
            var (slow, fast) = (rounds.Min(round => round.Portable), rounds.Min(round => round.Installed));
            Row($"`lds {command}`", Duration(slow), Duration(fast), $"{fast / slow:0.00}× the time");
        }
    }

    private static double Seconds(Func<Process> start)
    {
        var clock = Stopwatch.StartNew();
        start().Finish();
        return clock.Elapsed.TotalSeconds;
    }
}
