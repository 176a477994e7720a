namespace LdsKernel.IO;

/// <summary>Numbered lines of bounded length, with any line end, and a look at the first of them before they are read.</summary>
internal sealed class LineReader(InputFile file, TextReader source) : TextReader
{
    private const int HeadLines = 300;
    private const int HeadLength = 1 << 21;

    private char[] buffer = new char[1 << 14];
    private int start;
    private int end;
    private bool isDrained;
    private string? head;

    /// <summary>The number, from 1, of the line last read.</summary>
    public long Number { get; private set; }

    public string Place => $"line {Number}";

    public bool IsAllInHead => isDrained;

    /// <summary>Whether <see cref="Read(Span{char})"/> has given a quote yet, which is quicker to tell than for each row.</summary>
    public bool HasGivenQuote { get; private set; }

    /// <summary>The first whole lines: some hundreds, or at least three if they are very long.</summary>
    public string Head()
    {
        if (head is null)
        {
            while (WantsMore() && Fill())
            {
            }

            var text = buffer.AsSpan(0, end);
            head = new string(isDrained ? text : text[..(text.LastIndexOfAny('\r', '\n') + 1)]);
        }

        return head;

        bool WantsMore() => CountLines(buffer.AsSpan(0, end)) switch
        {
            0 => true,
            < 3 => end < FileLimits.LineLength,
            var lines => lines < HeadLines && end < HeadLength,
        };
    }

    public static int CountLines(ReadOnlySpan<char> text) => Math.Max(text.Count('\n'), text.Count('\r'));

    /// <summary>The line is valid until the next call.</summary>
    public bool TryRead(out ReadOnlyMemory<char> line)
    {
        var length = buffer.AsSpan(start, end - start).IndexOfAny('\r', '\n');
        while ((length < 0 || start + length == end - 1) && Fill())
        {
            length = buffer.AsSpan(start, end - start).IndexOfAny('\r', '\n');
        }

        line = buffer.AsMemory(start, length < 0 ? end - start : length);
        if (start == end)
        {
            return false;
        }

        start += line.Length;
        start += length < 0 ? 0 : buffer.AsSpan(start, end - start).StartsWith("\r\n") ? 2 : 1;
        Number++;
        return true;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var count = Math.Min(buffer.Length, end - start);
        this.buffer.AsSpan(start, count).CopyTo(buffer);
        start += count;
        count = count > 0 ? count : source.Read(buffer);
        HasGivenQuote = HasGivenQuote || buffer[..count].Contains('"');
        return count;
    }

    private bool Fill()
    {
        if (start > 0)
        {
            buffer.AsSpan(start, end - start).CopyTo(buffer);
            (start, end) = (0, end - start);
        }
        else if (end == buffer.Length)
        {
            Array.Resize(ref buffer, end < FileLimits.LineLength
                ? 2 * end
                : throw file.Error(
                    $"line {Number + 1}", $"the line is longer than the limit of {Words.Whole(FileLimits.LineLength)} characters"));
        }

        var count = isDrained ? 0 : source.ReadBlock(buffer.AsSpan(end));
        end += count;
        isDrained = end < buffer.Length;
        return count > 0;
    }
}
