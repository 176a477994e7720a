using System.Globalization;
using System.Runtime.CompilerServices;

namespace LdsKernel.IO;

/// <summary>A whole column as numbers: samples, seconds for dates and times of day, or a code for each distinct text.</summary>
internal sealed class TableColumn(SampleColumn sample, CellKind kind, int capacity = 0)
{
    private readonly GrowingArray<double> values = new(kind == CellKind.Text ? 0 : capacity);
    private readonly GrowingArray<int>? codes = kind == CellKind.Text ? new(capacity) : null;
    private readonly GrowingArray<double>? offsets = kind == CellKind.Number && sample.IsHuge ? new(capacity) : null;
    private readonly TextCodes texts = new();
    private readonly CellKind declared = kind;
    private GrowingArray<double>? dayFirst;
    private double? origin;

    public SampleColumn Sample => sample;

    public string Name => sample.Name;

    public CellKind Kind { get; private set; } = kind;

    /// <summary>The first cell that was not of the column's kind. It matters only if the column is used.</summary>
    public DataFileException? Fault { get; set; }

    /// <summary>Dates such as 01/02/2024 are here read month first.</summary>
    public double[] Values =>
        field ??= Codes is { } all ? Array.ConvertAll(all, code => code == TextCodes.None ? double.NaN : code) : values.ToArray();

    /// <summary>The values of a column that was text from its first rows, in half the room.</summary>
    public int[]? Codes => codes?.ToArray();

    /// <summary>The dates read day first, if that differs.</summary>
    public double[]? DayFirst => dayFirst?.ToArray();

    /// <summary>Dates are counted from the midnight before the first, since seconds from 1970 leave no digits for nanoseconds.</summary>
    public double Origin => origin ?? 0;

    /// <summary>Very large whole numbers less the first, which keeps their last digits.</summary>
    public (double First, double[] Offsets)? Precise => offsets is null ? null : (sample.Numbers[0], offsets.ToArray());

    public bool IsWhole => Kind == CellKind.Number && Array.TrueForAll(Values, double.IsInteger);

    public int Distinct => Kind == CellKind.Text ? texts.Count : Values.Distinct().Count();

    public string? Text(int row) =>
        Codes?[row] is { } code ? (code == TextCodes.None ? null : texts[code])
        : double.IsNaN(Values[row]) ? null
        : Kind == CellKind.Text ? texts[(int)Values[row]]
        : Values[row].ToString("R", CultureInfo.InvariantCulture);

    public string? FirstText(RowSet rows) => rows.All.Select(Text).FirstOrDefault(text => text is not null);

    public void AddGap()
    {
        if (codes is not null)
        {
            codes.Add(TextCodes.None);
            return;
        }

        values.Add(double.NaN);
        dayFirst?.Add(double.NaN);
        offsets?.Add(double.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(RowReader row, NumberStyle style)
    {
        if (codes is not null)
        {
            codes.Add(texts.CodeOf(row[sample.Index]));
            return true;
        }

        if (Kind == CellKind.Number && row.TryNumber(sample.Index, style, out var number))
        {
            values.Add(number);
            offsets?.Add(OffsetOf(row[sample.Index], number));
            return true;
        }

        return (Kind is CellKind.Date or CellKind.Clock && TryAddTime(row, style)) || TryAdd(row[sample.Index], style);
    }

    /// <summary>For a column that has no <see cref="Codes"/>. A cell that is not of its kind leaves a gap and gives false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(ReadOnlySpan<char> cell, NumberStyle style)
    {
        Kind = Kind == CellKind.Missing ? CellKinds.Of(cell, style, out _) : Kind;
        if (Kind == CellKind.Text ? cell.IsEmpty : style.IsMissing(cell))
        {
            AddGap();
            return true;
        }

        if (Kind == CellKind.Date)
        {
            return TryAddDate(cell);
        }

        var value = Kind == CellKind.Text ? texts.CodeOf(cell) : double.NaN;
        var isRead = Kind == CellKind.Text
            || (Kind == CellKind.Clock
                ? Moments.TryParseClock(cell, out value)
                : style.TryParse(cell, out value) || TryTruth(cell, out value));
        values.Add(isRead ? value : double.NaN);
        offsets?.Add(double.NaN);
        return isRead;
    }

    /// <summary>Adds all the cells if they are stored as the column's kind, and otherwise none.</summary>
    public bool TryAddAll(ArrowCells cells, Range range)
    {
        var (start, count) = range.GetOffsetAndLength(cells.Count);
        if (cells.Kind != Kind || Kind != declared || offsets is not null || dayFirst is not null
            || (Kind == CellKind.Date && (origin is null || !cells.AreInCalendar(start, count))))
        {
            return false;
        }

        if (codes is null)
        {
            cells.CopyTo(values.Extend(count), start, Origin);
        }
        else
        {
            cells.CopyTo(codes.Extend(count), start, texts);
        }

        return true;
    }

    private double OffsetOf(ReadOnlySpan<char> cell, double number) =>
        long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out var whole)
            ? whole - (long)sample.Numbers[0]
            : number - sample.Numbers[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryAddTime(RowReader row, NumberStyle style)
    {
        if (!row.TryTime(sample.Index, Kind, style, Origin, out var seconds))
        {
            return false;
        }

        if (Kind == CellKind.Date && origin is null)
        {
            origin = Moments.Midnight(seconds);
            return TryAddTime(row, style);
        }

        values.Add(seconds);
        dayFirst?.Add(seconds);
        return true;
    }

    /// <summary>A column of true and false that is chosen as samples holds 1 and 0.</summary>
    private bool TryTruth(ReadOnlySpan<char> cell, out double value)
    {
        var isTruth = bool.TryParse(cell, out var truth) && sample.Kind == CellKind.Text;
        value = truth ? 1 : 0;
        return isTruth;
    }

    private bool TryAddDate(ReadOnlySpan<char> cell)
    {
        if (origin is null
            && (Moments.TryParseDate(cell, isDayFirst: false, out var first) || Moments.TryParseDate(cell, isDayFirst: true, out first)))
        {
            origin = Moments.Midnight(first);
        }

        Moments.TryParseDate(cell, isDayFirst: false, out var seconds, Origin);
        var swapped = seconds;
        if (Moments.MayBeEitherOrder(cell))
        {
            Moments.TryParseDate(cell, isDayFirst: true, out swapped, Origin);
            dayFirst ??= swapped.Equals(seconds) ? null : values.Copy();
        }

        values.Add(seconds);
        dayFirst?.Add(swapped);
        return !double.IsNaN(seconds) || !double.IsNaN(swapped);
    }
}
