using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Types;
using Array = System.Array;

namespace LdsKernel.IO;

/// <summary>A batch of one Parquet column, copied out of native memory into numbers, whole numbers, texts or lists.</summary>
internal sealed record ArrowCells(CellKind Kind, int Count)
{
    private const long Null = long.MinValue;

    /// <summary>The items of all the lists, if the cells are lists.</summary>
    public ArrowCells? Items { get; private init; }

    /// <summary>Where each list lies among the items.</summary>
    public Range[] Lists { get; private init; } = [];

    private double[]? Numbers { get; init; }

    /// <summary>Ids and ticks have more digits than a double keeps.</summary>
    private long[]? Wholes { get; init; }

    /// <summary>Where each text lies among the letters. An empty one is missing.</summary>
    private Range[]? Texts { get; init; }

    private char[] Letters { get; init; } = [];

    /// <summary>The distinct texts, if <see cref="Wholes"/> are positions among them.</summary>
    private ArrowCells? Dictionary { get; init; }

    private long PerSecond { get; init; } = 1;

    /// <summary>Cells of one text, which stands for what is not read.</summary>
    public static ArrowCells Filled(string? text, int count) =>
        new(CellKind.Text, count) { Letters = [.. text ?? ""], Texts = [.. Enumerable.Repeat(..(text?.Length ?? 0), count)] };

    /// <summary>The next batch, which takes over the arrays of this one.</summary>
    public ArrowCells Refill(IArrowArray array) => array switch
    {
        DoubleArray values => Reals(values),
        FloatArray values => Reals(values),
        HalfFloatArray values => Reals(values),
        UInt64Array values when values.Values.ContainsAnyExceptInRange(0UL, (ulong)long.MaxValue) =>
            Spelt(values, row => values.GetValue(row)?.ToString(CultureInfo.InvariantCulture)),
        TimestampArray values => Integers(values, CellKind.Date, ((TimestampType)values.Data.DataType).Unit),
        Date32Array values => Integers(values, CellKind.Date, scale: (long)Moments.Day),
        Date64Array values => Integers(values, CellKind.Date, TimeUnit.Millisecond),
        PrimitiveArray<int> values when values.Data.DataType is TimeBasedType type => Integers(values, CellKind.Clock, type.Unit),
        PrimitiveArray<long> values when values.Data.DataType is TimeBasedType type => Integers(values, CellKind.Clock, type.Unit),
        PrimitiveArray<long> values => Integers(values),
        PrimitiveArray<int> values => Integers(values),
        PrimitiveArray<short> values => Integers(values),
        PrimitiveArray<sbyte> values => Integers(values),
        PrimitiveArray<ulong> values => Integers(values),
        PrimitiveArray<uint> values => Integers(values),
        PrimitiveArray<ushort> values => Integers(values),
        PrimitiveArray<byte> values => Integers(values),
        BooleanArray values => Spelt(values, row => values.GetValue(row)?.ToString()),
        FixedSizeBinaryArray values => OfFixedSize(values),
        BinaryArray { NullCount: 0 } values when Ascii.IsValid(values.Values) => Widened(values),
        BinaryArray values => Decoded(values, values.GetBytes),
        LargeBinaryArray values => Decoded(values, values.GetBytes),
        BinaryViewArray values => Decoded(values, values.GetBytes),
        NullArray => Filled(null, array.Length),
        DictionaryArray { Dictionary: BinaryArray or LargeBinaryArray or BinaryViewArray } values => Indexed(values),
        StructArray { Fields: [var only] } => Of(only),
        ListArray lists => Listed(lists, lists.Values, row => lists.ValueOffsets[row]),
        LargeListArray lists => Listed(lists, lists.Values, row => (int)lists.ValueOffsets[row]),
        FixedSizeListArray lists => Listed(lists, lists.Values, row => row * ((FixedSizeListType)lists.Data.DataType).ListSize),
        _ => throw new NotSupportedException($"its type is {array.Data.DataType.Name}"),
    };

    public CellKind KindAt(int row) =>
        (Kind == CellKind.Text ? TextAt(row).IsEmpty : Numbers is { } numbers ? double.IsNaN(numbers[row]) : Wholes![row] == Null)
            ? CellKind.Missing
            : Kind;

    public double NumberAt(int row) => Numbers is { } numbers ? numbers[row] : Wholes![row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SecondsAt(int row, double origin)
    {
        var (whole, ticks) = Math.DivRem(Wholes![row], PerSecond);
        return whole - origin + (ticks / (double)PerSecond);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<char> TextAt(int row) =>
        Texts is { } texts ? Letters.AsSpan()[texts[row]]
        : Dictionary is null ? Wholes?[row].ToString(CultureInfo.InvariantCulture)
        : Wholes![row] == Null ? []
        : Dictionary.TextAt((int)Wholes[row]);

    /// <summary>Whether these dates all fall in the years 1 to 9999, with a day to spare for rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AreInCalendar(int start, int count)
    {
        var (least, most) = (0L, 0L);
        foreach (var ticks in Wholes.AsSpan(start, count))
        {
            (least, most) = (ticks == Null ? least : Math.Min(least, ticks), Math.Max(most, ticks));
        }

        return Moments.IsInCalendar((least / PerSecond) - Moments.Day) && Moments.IsInCalendar((most / PerSecond) + Moments.Day);
    }

    /// <summary>Numbers as they are and times as seconds after the origin, with NaN for those that are missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<double> values, int start, double origin)
    {
        if (Wholes is not { } wholes)
        {
            Numbers.AsSpan(start, values.Length).CopyTo(values);
            return;
        }

        for (var index = 0; index < values.Length; index++)
        {
            values[index] = wholes[start + index] == Null ? double.NaN : SecondsAt(start + index, origin);
        }
    }

    /// <summary>The code of each text. One in a dictionary is looked up only once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Span<int> codes, int start, TextCodes texts)
    {
        var known = new int?[Dictionary?.Count ?? 0];
        for (var index = 0; index < codes.Length; index++)
        {
            codes[index] = Dictionary is not null && Wholes![start + index] is not Null and var entry
                ? known[entry] ??= texts.CodeOf(TextAt(start + index).Trim())
                : texts.CodeOf(TextAt(start + index).Trim());
        }
    }

    private static ArrowCells Of(IArrowArray array) => Filled(null, 0).Refill(array);

    private static T[] Room<T>(T[]? spare, int length) => spare?.Length >= length ? spare : new T[length];

    private ArrowCells Spelt(IArrowArray array, Func<int, string?> text) => Decoded(array, row => Encoding.UTF8.GetBytes(text(row)!));

    private ArrowCells Reals<T>(PrimitiveArray<T> array)
        where T : struct, INumberBase<T> =>
        new(CellKind.Number, array.Length) { Numbers = Copy(array, Numbers, 1.0, double.NaN) };

    private ArrowCells Integers<T>(
        PrimitiveArray<T> array, CellKind kind = CellKind.Number, TimeUnit unit = TimeUnit.Second, long scale = 1)
        where T : struct, INumberBase<T> => new(kind, array.Length)
        {
            Wholes = Copy(array, Wholes, scale, Null),
            PerSecond =
                unit switch { TimeUnit.Second => 1, TimeUnit.Millisecond => 1_000, TimeUnit.Microsecond => 1_000_000, _ => 1_000_000_000 },
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TCopy[] Copy<T, TCopy>(PrimitiveArray<T> array, TCopy[]? spare, TCopy scale, TCopy missing)
        where T : struct, INumberBase<T>
        where TCopy : INumberBase<TCopy>
    {
        var values = array.Values;
        var (copy, hasNulls) = (Room(spare, values.Length), array.NullCount != 0);
        for (var row = 0; row < values.Length; row++)
        {
            copy[row] = hasNulls && array.IsNull(row) ? missing : scale * TCopy.CreateTruncating(values[row]);
        }

        return copy;
    }

    /// <summary>Decimals; Parquet's intervals, of months, days and milliseconds; and others, such as UUIDs, in hexadecimal.</summary>
    private ArrowCells OfFixedSize(FixedSizeBinaryArray array)
    {
        T[] Each<T>(Func<int, T> value, T missing) =>
            [.. Enumerable.Range(0, array.Length).Select(row => array.IsNull(row) ? missing : value(row))];
        long Milliseconds(int row) => MemoryMarshal.Cast<byte, uint>(array.GetBytes(row)) is [var months, var days, var rest]
            ? (long)(1_000 * ((months * TimeUnits.Month) + (days * Moments.Day))) + rest
            : Null;
        ArrowCells Decimals(int scale) => new(CellKind.Number, array.Length)
        {
            Numbers = Each(row => (double)new BigInteger(array.GetBytes(row)) / Math.Pow(10, scale), double.NaN),
        };
        return array.Data.DataType switch
        {
            Decimal32Type type => Decimals(type.Scale),
            Decimal64Type type => Decimals(type.Scale),
            Decimal128Type type => Decimals(type.Scale),
            Decimal256Type type => Decimals(type.Scale),
            FixedSizeBinaryType { ByteWidth: 12 } =>
                new(CellKind.Clock, array.Length) { Wholes = Each(Milliseconds, Null), PerSecond = 1_000 },
            FixedSizeBinaryType { ByteWidth: 16 } => Spelt(array, row => new Guid(array.GetBytes(row), bigEndian: true).ToString()),
            _ => Spelt(array, row => $"0x{Convert.ToHexString(array.GetBytes(row))}"),
        };
    }

    /// <summary>In ASCII a letter is a byte, so all the texts are decoded at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ArrowCells Widened(BinaryArray array)
    {
        var offsets = array.ValueOffsets;
        var (letters, texts) = (Room(Letters, array.Values.Length), Room(Texts, array.Length));
        Ascii.ToUtf16(array.Values, letters, out var length);
        for (var row = 0; row < offsets.Length - 1; row++)
        {
            var (start, end) = (offsets[row], offsets[row + 1]);
            texts[row] = start <= end && end <= length ? start..end : throw new InvalidDataException("a text lies outside the column");
        }

        return new(CellKind.Text, array.Length) { Letters = letters, Texts = texts };
    }

    private ArrowCells Decoded(IArrowArray array, Func<int, ReadOnlySpan<byte>> bytesAt)
    {
        var (letters, texts, end) = (Letters, Room(Texts, array.Length), 0);
        for (var row = 0; row < array.Length; row++)
        {
            var bytes = array.IsNull(row) ? [] : bytesAt(row);
            if (bytes.Length > letters.Length - end)
            {
                Array.Resize(ref letters, checked(2 * (end + bytes.Length)));
            }

            texts[row] = end..(end += Encoding.UTF8.GetChars(bytes, letters.AsSpan(end)));
        }

        return new(CellKind.Text, array.Length) { Letters = letters, Texts = texts };
    }

    private static ArrowCells Listed(IArrowArray lists, IArrowArray values, Func<int, int> start)
    {
        var items = Of(values) is { Items: null } flat ? flat : throw new NotSupportedException("it holds lists of lists");
        Range[] ranges = [.. Enumerable.Range(0, lists.Length).Select(row => lists.IsNull(row) ? 0..0 : start(row)..start(row + 1))];
        Array.ForEach(ranges, range => range.GetOffsetAndLength(items.Count));
        return Filled("(list)", lists.Length) with { Items = items, Lists = ranges };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ArrowCells Indexed(DictionaryArray array)
    {
        var (indices, texts) = (Refill(array.Indices), (Dictionary ?? Filled(null, 0)).Refill(array.Dictionary));
        foreach (var index in indices.Wholes.AsSpan(0, indices.Count))
        {
            if ((ulong)index >= (ulong)texts.Count && index != Null)
            {
                throw new InvalidDataException("a text lies outside the column");
            }
        }

        return indices with { Kind = CellKind.Text, Dictionary = texts };
    }
}
