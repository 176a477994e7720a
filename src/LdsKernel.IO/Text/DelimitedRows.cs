using System.Runtime.CompilerServices;
using nietras.SeparatedValues;

namespace LdsKernel.IO;

/// <summary>Rows with one character between cells, and quotes as RFC 4180 has them.</summary>
internal sealed class DelimitedRows(InputFile file, LineReader text, char delimiter, bool hasQuotes) : RowReader
{
    /// <summary>The longest row that Sep takes.</summary>
    public const int LongestRow = 1 << 24;

    private SepReader? reader;
    private long nextLine = 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        try
        {
            if (!(reader ??= Open()).MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }

        var row = reader.Current;
        (Line, Count) = (nextLine++, row.ColCount == 1 && row.Span.IsWhiteSpace() ? 0 : row.ColCount);
        if (hasQuotes && text.HasGivenQuote && row.Span.Contains('"'))
        {
            RequireWholeQuotes(row);
            nextLine += LineReader.CountLines(row.Span);
        }

        return true;
    }

    public override void Dispose()
    {
        reader?.Dispose();
        base.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override ReadOnlySpan<char> Cell(int column) => Unquote(reader!.Current[column].Span);

    private SepReader Open() =>
        new SepReaderOptions(new Sep(delimiter)) { HasHeader = false, DisableColCountCheck = true, DisableQuotesParsing = !hasQuotes }.From(text);

    private DataFileException TooLong() =>
        file.Error($"line {nextLine}", $"the row is longer than the limit of {Words.Whole(LongestRow)} characters, or a quote is never closed");

    /// <summary>A stray quote would swallow cells and rows up to the next one.</summary>
    private void RequireWholeQuotes(SepReader.Row row)
    {
        for (var column = 0; column < row.ColCount; column++)
        {
            var cell = row[column].Span.Trim();
            if (cell is not ['"', .., '"'] && (cell.ContainsAny('\r', '\n') || (cell.Contains(delimiter) && row.Span[0] != '#')))
            {
                throw file.Error($"line {Line}, column {column + 1}", "a quote is never closed, or stands in the middle of a cell");
            }
        }
    }
}
