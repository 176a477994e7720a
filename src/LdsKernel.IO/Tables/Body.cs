using System.Runtime.CompilerServices;

namespace LdsKernel.IO;

/// <summary>The rows of data, without what is above them or repeats that, blank lines, comments, or notes and totals at the foot.</summary>
internal sealed class Body(Outline outline) : IDisposable
{
    private static readonly string[] Totals = ["total", "totals", "grand total", "sum", "mean", "average"];

    private readonly SampleColumn[] typed = Array.FindAll(outline.Columns, column => column.Kind.IsValue());
    private readonly SampleColumn lead = outline.Lead;

    /// <summary>A bit for the length of each first cell above the data, which spares most rows a search for a repeated header.</summary>
    private readonly ulong openingLengths = outline.Above.Aggregate(0UL, (lengths, row) => lengths | (1UL << row[0].Length));
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> openings =
        outline.Above.Select(row => row[0]).ToHashSet().GetAlternateLookup<ReadOnlySpan<char>>();
    private (long Line, DataFileException IfAmongData)? foot;
    private (long? Line, long Count) comments;
    private long? repeat;

    public RowReader Row { get; } = outline.Table.Rows();

    /// <summary>The number of blank lines between this row and the one before.</summary>
    public int BlanksBefore { get; private set; }

    public static bool IsTotal(string name) => Totals.Contains(name.TrimEnd(':'), StringComparer.OrdinalIgnoreCase);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        BlanksBefore = 0;
        while (Row.MoveNext())
        {
            if (Row.Line >= outline.FirstLine && (outline.Table.HasSchema || IsData()))
            {
                return foot is var (_, error) ? throw error : true;
            }
        }

        Warn(repeat, place => $"the header comes again on {place}, and the rows below it are taken to carry on the table");
        Warn(comments.Line, place => $"left out {Words.Count(comments.Count, "comment")} with numbers, first on {place}");
        Warn(foot?.Line, place => $"the rows from {place} on are not data, and are left out");
        return false;
    }

    public DataFileException Error(int column, string cause) =>
        outline.Table.Error(Row.Line, column, column < outline.Columns.Length ? outline.Columns[column].Name : "", cause);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RequireNoExtraCells()
    {
        for (var column = outline.Columns.Length; column < Row.Count; column++)
        {
            if (!Row[column].IsEmpty)
            {
                throw Error(column, $"the row has {Row.Count} cells, but the table has {Words.Count(outline.Columns.Length, "column")}");
            }
        }
    }

    public void Dispose() => Row.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool IsData()
    {
        var first = Row[0];
        if (first is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..])
        {
            return true;
        }

        if (Row.Count == 0 || (foot is not null && IsEmpty()))
        {
            BlanksBefore++;
            return false;
        }

        if (Comments.IsMarked(first) && IsComment())
        {
            var holdsNumbers = Enumerable.Range(0, Row.Count)
                .Any(column => CellKinds.Of(Row[column].TrimStart("#% "), outline.Table.Numbers, out _) == CellKind.Number);
            comments = holdsNumbers ? (comments.Line ?? Row.Line, comments.Count + 1) : comments;
            return false;
        }

        var opening = first is ['\uFEFF' or '"', ..] or [.., '"'] ? first.Trim("\uFEFF\"") : first;
        if ((openingLengths & (1UL << opening.Length)) != 0 && openings.Contains(opening) && IsRepeat())
        {
            repeat ??= Row.Line;
            return false;
        }

        var words = typed is [var value, ..] && Row[value.Index] is [>= '0' and <= '9', ..] ? null : ColumnOfWords();
        foot ??= words is { } column ? (Row.Line, Error(column, outline.Table.NotANumber(Row[column]))) : null;
        return words is null;
    }

    private void Warn(long? line, Func<string, string> problem)
    {
        if (line is { } first)
        {
            outline.File.Warn(problem(outline.Table.Place(first)));
        }
    }

    private CellKind KindOf(SampleColumn column) => CellKinds.Of(Row[column.Index], outline.Table.Numbers, out _);

    private bool IsComment() =>
        !(outline.Columns[0].Kind == CellKind.Text || outline.Columns[0].IsNamedAsId || outline.Columns[0] == outline.Id)
        || !Comments.MayBeName(Row[0], outline.Table)
        || Row.Count == 1
        || typed.Where(column => column.Index > 0).Select(KindOf).FirstOrDefault(kind => kind != CellKind.Missing) == CellKind.Text;

    /// <summary>A logger that appends writes its header again, and its settings, whose values may have changed.</summary>
    private bool IsRepeat() => outline.Above.Exists(above => Row.Matches(above)
        || (above != outline.Header && above[0] != "" && Row[0].SequenceEqual(above[0]) && outline.Columns[0].Kind != CellKind.Text
            && KindOf(outline.Columns[0]) == CellKind.Text));

    private bool IsEmpty() => Enumerable.Range(0, Row.Count).All(column => Row[column].IsEmpty);

    /// <summary>Where a total, or a row that has no value at all, holds words in place of a value.</summary>
    private int? ColumnOfWords()
    {
        if (lead.Kind == CellKind.Text && typed is [{ Kind: CellKind.Date or CellKind.Clock } time, ..] && Row[time.Index].IsEmpty
            && IsTotal(Row[lead.Index].ToString()))
        {
            return lead.Index;
        }

        int? words = null;
        foreach (var column in typed)
        {
            var kind = Row[column.Index] is [>= '0' and <= '9', ..] ? CellKind.Number : KindOf(column);
            if (kind.IsValue())
            {
                return words == lead.Index && IsTotal(Row[lead.Index].ToString()) ? words : null;
            }

            words ??= kind == CellKind.Text ? column.Index : null;
        }

        return words ?? (Row.Count == 1 && outline.Columns.Length > 1 && !outline.Table.Numbers.IsMissing(Row[0]) ? 0 : null);
    }
}
