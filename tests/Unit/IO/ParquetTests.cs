using LdsKernel.IO;
using ParquetSharp;

namespace LdsKernel.Unit.IO;

public sealed class ParquetTests : Sandbox
{
    private static readonly DateTime Start = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    /// <summary>A file with row groups of two rows, and checksums.</summary>
    internal static byte[] Parquet(params (string Name, Array Values)[] columns) => Parquet(2, columns);

    private static byte[] Parquet(int groupSize, params (string Name, Array Values)[] columns) => Parquet(groupSize, builder => builder, columns);

    private static byte[] Parquet(int groupSize, Func<WriterPropertiesBuilder, WriterPropertiesBuilder> configure, params (string Name, Array Values)[] columns)
    {
        var bytes = new MemoryStream();
        Column[] schema = [.. columns.Select(column => new Column(
            column.Values.GetType().GetElementType()!, column.Name, column.Values is decimal[] ? LogicalType.Decimal(29, 3) : null))];
        using var builder = new WriterPropertiesBuilder();
        using var settings = configure(builder).Compression(Compression.Snappy).EnablePageChecksum().Build();
        using (var writer = new ParquetFileWriter(bytes, schema, null, settings, leaveOpen: true))
        {
            for (var start = 0; start < columns[0].Values.Length; start += groupSize)
            {
                using var group = writer.AppendRowGroup();
                foreach (var (_, values) in columns)
                {
                    using var column = group.NextColumn().LogicalWriter();
                    column.Apply(new Batch(values, start, groupSize));
                }
            }

            writer.Close();
        }

        return bytes.ToArray();
    }

    internal static byte[] LongTable() => Parquet(
        ("id", new[] { "p", "q", "p", "q", "p", "q" }),
        ("time", Enumerable.Range(0, 6).Select(row => Start.AddHours(row / 2)).ToArray()),
        ("value", new double?[] { 1.5, 4, null, 2, 3, 7 }));

    internal static byte[] Lists() => Parquet(
        ("name", new[] { "p", "q" }),
        ("timestamp", new[] { new[] { Start, Start.AddHours(1), Start.AddHours(3) }, [Start.AddHours(1), Start] }),
        ("x", new[] { new double?[] { null, 5, 3 }, [4, 2] }),
        ("y", new[] { new[] { 1, 8, 2 }, [7, 1] }));

    [Fact]
    public void A_long_table_is_read_across_row_groups_with_nulls_as_gaps()
    {
        var series = Read(LongTable(), name: "a.parquet");

        Assert.Equal(("p: 1.5 _ 3; q: 4 2 7", 3600), (Show(series), series[0].SamplingInterval));
    }

    /// <summary>Whole batches, series that share a grid and evenly spaced rows all take shorter paths than single cells.</summary>
    [Theory]
    [InlineData(false, 0.0, "p")]
    [InlineData(true, 0.0, "p")]
    [InlineData(false, 0.02, "\u00E9")]
    [InlineData(true, 0.02, "\u00E9")]
    public void A_table_of_many_batches_gives_the_series_that_were_written_as_does_its_text(bool takesTurns, double skipped, string stem)
    {
        var random = new Random(1);
        var expected = Enumerable.Range(0, 4).Select(sensor => new TimeSeries(
            Enumerable.Range(0, 5_000).Select(step => step % 4_999 != 0 && random.NextDouble() < 2 * skipped ? double.NaN : random.NextDouble()))
        { Id = $"{stem}{sensor}", SamplingInterval = sensor == 2 ? 0.5 : 0.25, TimeUnit = "s" }).ToList();
        var rows = expected.SelectMany(one => one.Channels[0].ToArray().Select((value, step) =>
                (Id: one.Id!, Step: step, Time: Start.AddSeconds(step * one.SamplingInterval!.Value), Value: double.IsNaN(value) ? (double?)null : value)))
            .Where(row => row.Value is not null || row.Step % 2 == 0).OrderBy(row => takesTurns ? row.Step : 0).ToArray();
        var file = Parquet(
            7_000, ("id", Array.ConvertAll(rows, row => row.Id)), ("time", Array.ConvertAll(rows, row => row.Time)), ("v", Array.ConvertAll(rows, row => row.Value)));

        Assert.Equal(expected, Read(file));
        Assert.Equal(expected, Read($"id,time,v\n{Lines(rows.Length, row => $"{rows[row].Id},{rows[row].Time:O},{rows[row].Value}")}"));
    }

    [Fact]
    public void Ids_in_a_dictionary_are_trimmed_and_may_be_missing()
    {
        var file = Parquet(99, ("id", new[] { "q", "p", null, " q", "", "p ", "q", "p" }), ("value", new double?[] { 1.5, 4, null, 5, null, 2, 3, 7 }));

        Assert.Equal("q: 1.5 5 3; p: 4 2 7", Show(Read(file)));
    }

    /// <summary>Arrow cannot give a dictionary from these.</summary>
    [Theory]
    [InlineData(Encoding.DeltaByteArray)]
    [InlineData(Encoding.DeltaLengthByteArray)]
    public void Ids_may_be_stored_as_differences(Encoding encoding)
    {
        var file = Parquet(99, builder => builder.DisableDictionary("id").Encoding("id", encoding), ("id", new[] { "p", "q", "p", "q" }), ("value", new[] { 1.5, 4, 5, 2 }));

        Assert.Equal("p: 1.5 5; q: 4 2", Show(Read(file)));
    }

    [Fact]
    public void A_fault_within_a_batch_is_named_by_its_row()
    {
        string[] values = [.. Enumerable.Range(1, 9_000).Select(row => row == 8_500 ? "oops" : $"{row % 7}")];

        Assert.Contains("row 8500, column 1 ('v'): 'oops' is not a number", Refusal(() => Read(Parquet(9_000, ("v", values)))));
    }

    [Fact]
    public void Numbers_of_every_type_are_series_and_an_index_is_not()
    {
        var file = Parquet(
            ("a", new[] { 2, 0.5f, 3.5f }), ("b", new long?[] { 4, 1, 7 }), ("c", new short[] { 4, -1, 7 }), ("d", new[] { 1, -0.25m, 1.75m }),
            ("e", new ulong[] { 4, 1, 7 }), ("ok", new[] { true, true, true }), ("list", new[] { new[] { 1.0 }, [2], [3] }), ("__index_level_0__", new long[] { 0, 1, 2 }));

        Assert.Equal("a: 2 0.5 3.5; b: 4 1 7; c: 4 -1 7; d: 1 -0.25 1.75; e: 4 1 7", Show(Read(Gzip(file))));
        Assert.Contains("'list'", Assert.Single(Warnings));
    }

    [Fact]
    public void Ids_keep_all_their_digits()
    {
        var file = Parquet(("id", Enumerable.Range(0, 4).Select(row => (1L << 60) + (row % 2)).ToArray()), ("value", new[] { 1.5, 4, 5, 2 }));

        Assert.Equal("1152921504606846976: 1.5 5; 1152921504606846977: 4 2", Show(Read(file)));
    }

    [Fact]
    public void Lists_are_the_channels_and_times_of_a_series_in_each_row()
    {
        Assert.Equal("p: _ 5 _ 3 | 1 8 _ 2; q: 2 4 | 1 7", Show(Read(Lists())));
        Assert.Equal("p: _ 5 3 < 1 8 2; q: 4 2 < 7 1", Show(Read(Lists(), new() { Inputs = ["y"], Time = "none" })));
    }

    [Fact]
    public void A_column_that_cannot_be_read_does_not_block_the_rest()
    {
        var file = Parquet(("a", new[] { 1.5, 5 }), ("deep", new[] { new[] { new[] { 1.0 } }, [[2]] }));

        Assert.Equal("a: 1.5 5", Show(Read(file)));
        Assert.Contains("'deep' cannot be read", Assert.Single(Warnings));
    }

    [Fact]
    public void Parts_are_joined_with_the_keys_of_their_folders()
    {
        foreach (var (folder, hour, value) in new[] { ("sensor=1/day=2024-01-01", 22, 4.5), ("sensor=1/day=2024-01-02", 24, 7), ("sensor=2/day=2024-01-01", 22, 1) })
        {
            Folder.Write($"{folder}/data_0.parquet", Parquet(("time", new[] { Start.AddHours(hour), Start.AddHours(hour + 1) }), ("v", new[] { value, 2 })));
        }

        Assert.Equal("1: 4.5 2 7 2; 2: 1 2", Show(ReadPaths([Folder.Root])));
    }

    [Fact]
    public void A_damaged_file_is_named() =>
        Assert.StartsWith("a.parquet: it cannot be read as Parquet", Refusal(() => Read(LongTable()[..^9], name: "a.parquet")));

    private sealed class Batch(Array values, int start, int count) : ILogicalColumnWriterVisitor<bool>
    {
        public bool OnLogicalColumnWriter<TValue>(LogicalColumnWriter<TValue> columnWriter)
        {
            columnWriter.WriteBatch((TValue[])values, start, Math.Min(count, values.Length - start));
            return true;
        }
    }
}
