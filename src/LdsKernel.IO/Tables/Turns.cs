using System.Runtime.CompilerServices;

namespace LdsKernel.IO;

/// <summary>
/// Series that take strict turns down a table, as a logger writes them. Fetching them one by one would miss the cache at
/// every row, so each column is dealt out to them all at once.
/// </summary>
internal sealed class Turns
{
    /// <summary>As many series as fill two lines of the cache.</summary>
    private const int Tile = 16;

    private readonly Dictionary<double[], double[]> dealt = [];
    private readonly int count;

    private Turns(int count, double[]? times) => (this.count, ShareTimes) = (count, times is not null && IsSameInEachRound(times, count));

    /// <summary>Whether all the series have the same times.</summary>
    public bool ShareTimes { get; }

    public static Turns? Of(RowSet[] members, double[]? times) =>
        members.Length > 1 && Array.TrueForAll(members, rows => rows.Stride == members.Length && rows.Count == members[0].Count)
            ? new Turns(members.Length, times)
            : null;

    public Memory<double> Within(RowSet rows, double[] column) =>
        (dealt.GetValueOrDefault(column) ?? (dealt[column] = Deal(column))).AsMemory(rows.First * rows.Count, rows.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsSameInEachRound(double[] times, int count)
    {
        for (var first = 0; first < times.Length; first += count)
        {
            foreach (var time in times.AsSpan(first, count))
            {
                if (time != times[first])
                {
                    return false;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Deal(double[] column)
    {
        var (values, rounds) = (HugePages.Allocate<double>(column.Length), column.Length / count);
        for (var first = 0; first < count; first += Tile)
        {
            for (var round = 0; round < rounds; round++)
            {
                var turns = column.AsSpan((round * count) + first, Math.Min(Tile, count - first));
                for (var turn = 0; turn < turns.Length; turn++)
                {
                    values[((first + turn) * rounds) + round] = turns[turn];
                }
            }
        }

        return values;
    }
}
