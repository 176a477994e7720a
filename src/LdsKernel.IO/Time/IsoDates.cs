using System.Runtime.CompilerServices;

namespace LdsKernel.IO;

/// <summary>Reads <c>2024-01-31T23:59:59.123456789+01:00</c> and its shorter forms, with the digits that .NET would round away.</summary>
internal static class IsoDates
{
    private const int Longest = 64;

    /// <summary>So low that any year or time that it is part of is negative.</summary>
    private const int Bad = -100_000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> cell, double origin, out double seconds)
    {
        seconds = double.NaN;
        if (cell is not [_, _, _, _, '-' or '/', _, _, '-' or '/', _, _, .. var rest] || cell.Length > Longest)
        {
            return false;
        }

        var (year, month, day) = ((100 * Pair(cell, 0, 99)) + Pair(cell, 2, 99), Pair(cell, 5, 12), Pair(cell, 8, 31));
        var (time, offset) = (0, 0);
        var fraction = 0.0;
        if (rest is ['T' or ' ', _, _, ':', _, _, ..])
        {
            var hasSeconds = rest is [_, _, _, _, _, _, ':', _, _, ..];
            time = (3600 * Pair(rest, 1, 23)) + (60 * Pair(rest, 4, 59)) + (hasSeconds ? Pair(rest, 7, 59) : 0);
            rest = rest[(hasSeconds ? 9 : 6)..];
            if (hasSeconds && rest is ['.' or ',', ..])
            {
                var scale = 1.0;
                for (rest = rest[1..]; rest is [>= '0' and <= '9' and var digit, ..]; rest = rest[1..])
                {
                    (fraction, scale) = ((10 * fraction) + (digit - '0'), 10 * scale);
                }

                fraction /= scale;
            }

            if (rest is ['+' or '-', _, _, ':', _, _])
            {
                offset = (60 * Pair(rest, 1, 14)) + Pair(rest, 4, 59);
                offset = offset < 0 ? Bad : rest[0] == '+' ? offset : -offset;
                rest = [];
            }
        }

        var whole = Moments.OfDate(year, month, day) + (time - (60 * offset));
        seconds = rest is [] or ['Z'] && time >= 0 && offset != Bad && Moments.IsInCalendar(whole) ? whole - origin + fraction : double.NaN;
        return !double.IsNaN(seconds);
    }

    /// <summary><see cref="Bad"/> unless both are digits, and make no more than the most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Pair(ReadOnlySpan<char> text, int at, int most)
    {
        var (tens, ones) = (text[at] - '0', text[at + 1] - '0');
        var value = (10 * tens) + ones;

        // All ones if any of these is negative. Branches would take most of a date's time.
        var isBad = (tens | ones | (9 - ones) | (most - value)) >> 31;
        return (value & ~isBad) | (Bad & isBad);
    }
}
