using System.Globalization;

namespace LdsKernel.IO;

/// <summary>Rows of a format that stores typed values, which are spelt out only where they are wanted as text.</summary>
internal abstract class ValueRows(char decimalMark) : RowReader
{
    public sealed override bool TryNumber(int column, NumberStyle style, out double value)
    {
        var kind = column < Count ? KindAt(column) : CellKind.Missing;
        value = kind == CellKind.Number ? NumberAt(column) : double.NaN;
        return kind is CellKind.Number or CellKind.Missing || base.TryNumber(column, style, out value);
    }

    public sealed override bool TryTime(int column, CellKind kind, NumberStyle style, double origin, out double seconds)
    {
        var stored = column < Count ? KindAt(column) : CellKind.Missing;
        seconds = stored == kind ? SecondsAt(column, origin) : double.NaN;
        return stored == CellKind.Text
            ? base.TryTime(column, kind, style, origin, out seconds)
            : !double.IsNaN(seconds) && (kind == CellKind.Clock || Moments.IsInCalendar(origin + seconds));
    }

    protected abstract CellKind KindAt(int column);

    protected abstract double NumberAt(int column);

    /// <summary>A date, in seconds since 1970, or a clock time, less the origin.</summary>
    protected abstract double SecondsAt(int column, double origin);

    /// <summary>A text, or the digits of a number that a double cannot hold; otherwise empty.</summary>
    protected abstract ReadOnlySpan<char> TextAt(int column);

    protected sealed override ReadOnlySpan<char> Cell(int column) => KindAt(column) switch
    {
        CellKind.Missing => [],
        CellKind.Date => Date(column),
        CellKind.Clock => Clock(SecondsAt(column, 0)),
        var kind => TextAt(column) is var text && (kind == CellKind.Text || !text.IsEmpty)
            ? text.Trim()
            : NumberAt(column).ToString("R", CultureInfo.InvariantCulture).Replace('.', decimalMark),
    };

    private static string Clock(double seconds) =>
        Math.Round(Math.Abs(seconds), 9) is var size && size < 1e12
            ? FormattableString.Invariant(
                $"{(seconds < 0 ? "-" : "")}{(long)size / 3600}:{(long)size / 60 % 60:00}:{size % 60:00.#########}")
            : "(out of range)";

    private string Date(int column) =>
        Math.Floor(SecondsAt(column, 0)) is var whole && Moments.IsInCalendar(whole)
            ? FormattableString.Invariant($"{Moments.ToDate(whole):s}{Math.Clamp(SecondsAt(column, whole), 0, 1 - 1e-9):.#########}")
            : "(out of range)";
}
