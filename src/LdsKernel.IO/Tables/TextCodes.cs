using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LdsKernel.IO;

/// <summary>Numbers the distinct texts of a column in order of appearance.</summary>
internal sealed class TextCodes
{
    /// <summary>The code of an empty cell.</summary>
    public const int None = -1;

    private readonly List<(string Text, int Next)> known = [];
    private Dictionary<string, int>? codes;
    private int last;

    public int Count => known.Count;

    public string this[int code] => known[code].Text;

    /// <summary>Ids come in runs or take turns, so a text is most often followed by the one that followed it before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CodeOf(ReadOnlySpan<char> cell)
    {
        var all = CollectionsMarshal.AsSpan(known);
        return cell.IsEmpty ? None
            : last = !all.IsEmpty && all[last].Next is var guess && cell.SequenceEqual(all[guess].Text) ? guess : LookUp(cell);
    }

    private int LookUp(ReadOnlySpan<char> cell)
    {
        var lookup = (codes ??= []).GetAlternateLookup<ReadOnlySpan<char>>();
        if (!lookup.TryGetValue(cell, out var code))
        {
            var text = Cells.Label(cell)!;
            if (!codes.TryGetValue(text, out code))
            {
                codes[text] = code = known.Count;
                known.Add((text, code));
            }

            lookup[cell] = code;
        }

        known[last] = (known[last].Text, code);
        return code;
    }
}
