using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using csFastFloat;

namespace LdsKernel.IO;

/// <summary>How a file writes numbers: its decimal mark, and whether it may separate thousands.</summary>
internal readonly record struct NumberStyle(char Mark, bool Groups)
{
    private const int ExactDigits = 15;
    private const int LongestDressed = 64;
    private const string Symbols = "$€£¥₹% \u00A0\u202F";

    public static NumberStyle Plain => new('.', Groups: false);

    public static NumberStyle Point => new('.', Groups: true);

    public static NumberStyle Comma => new(',', Groups: true);

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    private string[]? MissingMarks { get; init; }

    public NumberStyle WithMissing(IReadOnlyList<string> marks) => this with { MissingMarks = marks.Count > 0 ? [.. marks] : null };

    public bool IsMissing(ReadOnlySpan<char> cell) => Cells.IsMissing(cell) || IsMarkedMissing(cell);

    /// <summary>Whether the cell is one of the user's own marks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMarkedMissing(ReadOnlySpan<char> cell) => MissingMarks?.Contains(cell.ToString(), StringComparer.OrdinalIgnoreCase) == true;

    public static bool IsNumberInSome(ReadOnlySpan<char> cell) => Point.TryParse(cell, out _) || Comma.TryParse(cell, out _);

    /// <summary>Reads a trimmed cell, with NaN for any spelling of a missing value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryParse(ReadOnlySpan<char> cell, out double value) =>
        (cell.Length <= ExactDigits && TryParseShort(cell, out value)) || TryParseAny(cell, out value);

    /// <summary>Reads a finite number and the unit after it, as in <c>16.5 ms</c> or <c>3 m/s2</c>.</summary>
    public bool TryParseWithUnit(ReadOnlySpan<char> cell, out double value, out ReadOnlySpan<char> unit)
    {
        var end = (cell is [.., >= 'A' and not ('e' or 'E'), '2' or '3'] ? cell[..^1] : cell).LastIndexOfAnyInRange('0', '9') + 1;
        unit = cell[end..].Trim();
        return TryParse(cell[..end].TrimStart(), out value) && double.IsFinite(value);
    }

    /// <summary>The digits and the power of ten are both exact, so one division rounds rightly (Clinger, 1990).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryParseShort(ReadOnlySpan<char> cell, out double value)
    {
        var (digits, point, sign) = (0L, -1, cell is ['-', ..] ? 1 : 0);
        value = double.NaN;
        for (var index = sign; index < cell.Length; index++)
        {
            if (char.IsAsciiDigit(cell[index]))
            {
                digits = (10 * digits) + (cell[index] - '0');
            }
            else if (cell[index] == Mark && point < 0 && index < cell.Length - 1)
            {
                point = index;
            }
            else
            {
                return false;
            }
        }

        value = (1 - (2 * sign)) * (digits / PowersOfTen[point < 0 ? 0 : cell.Length - 1 - point]);
        return cell.Length > sign;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryParseAny(ReadOnlySpan<char> cell, out double value)
    {
        if (!cell.IsEmpty && char.IsAsciiDigit(cell[^1])
            && FastDoubleParser.TryParseDouble(cell, out var used, out value, NumberStyles.Float, Mark) && used == cell.Length)
        {
            return true;
        }

        value = double.NaN;
        return IsMissing(cell) || (cell.Length <= LongestDressed && TryParseDressed(cell, out value));
    }

    /// <summary>Numbers as people and spreadsheets dress them: −1, (1), 1-, $1,234.50, 5 %, 1.5D+3, Inf.</summary>
    private bool TryParseDressed(ReadOnlySpan<char> cell, out double value)
    {
        Span<char> copy = stackalloc char[cell.Length];
        for (var index = 0; index < cell.Length; index++)
        {
            copy[index] = cell[index] switch
            {
                '\u2212' or '\u2013' => '-',
                >= '\uFF01' and <= '\uFF5E' and var wide => (char)(wide - '\uFF01' + '!'),
                var other => other,
            };
        }

        var text = ((ReadOnlySpan<char>)copy).Trim(Symbols);
        var isNegative = text is ['-', ..] or [.., '-'] or ['(', .., ')'];
        text = text switch
        {
            ['-' or '+', ..] => text[1..],
            [.., '-'] => text[..^1],
            ['(', .., ')'] => text[1..^1],
            _ => text,
        };
        var isNumber = TryParseUnsigned(text.Trim(Symbols), out value);
        value = isNegative ? -value : value;
        return isNumber;
    }

    private bool TryParseUnsigned(ReadOnlySpan<char> text, out double value)
    {
        value = double.PositiveInfinity;
        if (text is "∞" || Ascii.EqualsIgnoreCase(text, "inf") || Ascii.EqualsIgnoreCase(text, "infinity") || text is "1.#INF")
        {
            return true;
        }

        Span<char> bare = stackalloc char[text.Length];
        var length = 0;
        for (var index = 0; index < text.Length; index++)
        {
            if (!IsGroupMark(text, index))
            {
                bare[length++] = text[index] switch
                {
                    var mark when mark == Mark => '.',
                    '.' => ',',
                    'D' or 'd' when text[..index].Contains(Mark) => 'e',
                    var other => other,
                };
            }
        }

        const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(bare[..length], Unsigned, CultureInfo.InvariantCulture, out value) && !double.IsNaN(value);
    }

    /// <summary>A thousands separator has one to three digits before it and exactly three after.</summary>
    private bool IsGroupMark(ReadOnlySpan<char> text, int index)
    {
        if (!Groups || text[index] == Mark || text[index] is not ('.' or ',' or '\'' or '\u2019' or ' ' or '\u00A0' or '\u202F'))
        {
            return false;
        }

        var before = text[..index];
        var after = text[(index + 1)..];
        var digitsBefore = index - 1 - before.LastIndexOfAnyExceptInRange('0', '9');
        var digitsAfter = after.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : after.Length;
        return digitsBefore is >= 1 and <= 3 && digitsAfter == 3 && text[0] != '0' && !before.Contains(Mark);
    }
}
