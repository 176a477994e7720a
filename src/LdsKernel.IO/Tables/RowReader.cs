using System.Runtime.CompilerServices;

namespace LdsKernel.IO;

/// <summary>
/// A cursor over the rows of a table of any format. One that stores typed values gives them without passing through text.
/// </summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>The number, from 1, of the row's line in the file or of the row in the sheet.</summary>
    public long Line { get; protected set; }

    /// <summary>The number of cells, which is 0 on a blank line.</summary>
    public int Count { get; protected set; }

    /// <summary>The text of a cell, trimmed and unquoted; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] => column < Count ? Cell(column) : [];

    public abstract bool MoveNext();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual bool TryNumber(int column, NumberStyle style, out double value) => style.TryParse(this[column], out value);

    /// <summary>A stored date or clock time, or a date in the form of ISO 8601, in seconds after the origin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public virtual bool TryTime(int column, CellKind kind, NumberStyle style, double origin, out double seconds)
    {
        var cell = this[column];
        seconds = 0;
        return kind == CellKind.Date && IsoDates.TryParse(cell, origin, out seconds) && !style.IsMarkedMissing(cell);
    }

    /// <summary>The items of a cell that holds a list, each as a row that has it in every column.</summary>
    public virtual RowReader? Items(int column) => null;

    /// <summary>Moves past the further rows that are held column by column, if there are any, and gives each column's cells.</summary>
    public virtual (int Count, ArrowRows[] Columns)? TakeRest() => null;

    /// <summary>Whether the cells are those of the other row. An appended file may bring its byte-order mark.</summary>
    public bool Matches(SampleRow other) =>
        Enumerable.Range(0, Math.Max(Count, other.Cells.Length))
            .All(column => Unquote(this[column].TrimStart('\uFEFF')).SequenceEqual(other[column]));

    public virtual void Dispose()
    {
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell) =>
        cell is [> '"' and <= '~', .., > '"' and <= '~'] ? cell : Bare(cell);

    protected abstract ReadOnlySpan<char> Cell(int column);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell) => cell.Trim() switch
    {
        ['"', .. var inner, '"'] => inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner.Trim(),
        var bare => bare,
    };
}

/// <summary>Rows that are those of another reader but for some columns.</summary>
internal abstract class RowsOver : RowReader
{
    protected abstract RowReader Inner { get; }

    public override bool TryNumber(int column, NumberStyle style, out double value) =>
        IsPassedOn(column) ? Inner.TryNumber(column, style, out value) : base.TryNumber(column, style, out value);

    public override bool TryTime(int column, CellKind kind, NumberStyle style, double origin, out double seconds) =>
        IsPassedOn(column) ? Inner.TryTime(column, kind, style, origin, out seconds) : base.TryTime(column, kind, style, origin, out seconds);

    public override RowReader? Items(int column) => IsPassedOn(column) ? Inner.Items(column) : null;

    protected abstract bool IsPassedOn(int column);
}
