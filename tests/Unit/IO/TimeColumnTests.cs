using LdsKernel.IO;

namespace LdsKernel.Unit.IO;

public sealed class TimeColumnTests : Sandbox
{
    private const double Day = 86_400;
    private const double Month = 2_629_746;

    [Theory]
    [InlineData("0|0.1|0.2|0.30000000000000004", 0.1)]
    [InlineData("1700000000.001|1700000000.002|1700000000.003|1700000000.004", 0.001)]
    [InlineData("2024-02-28|2024-02-29|2024-03-01|2024-03-02", Day)]
    [InlineData("30/01/2024|31/01/2024|01/02/2024|02/02/2024", Day)]
    [InlineData("1/30/24|1/31/24|2/1/24|2/2/24", Day)]
    [InlineData("30.01.2024 23:00|30.01.2024 23:30|31.01.2024 00:00|31.01.2024 00:30", 1800)]
    [InlineData("30 Jan 2024|31 Jan 2024|1 Feb 2024|2 Feb 2024", Day)]
    [InlineData("20240130|20240131|20240201|20240202", Day)]
    [InlineData("45321|45322|45323|45324", Day)]
    [InlineData("2024-03-10T00:00:00-05:00|2024-03-10T01:00:00-05:00|2024-03-10T03:00:00-04:00|2024-03-10T08:00:00Z", 3600)]
    [InlineData("2024-03-09 00:00:00-05:00|2024-03-10 00:00:00-05:00|2024-03-11 00:00:00-04:00|2024-03-12 00:00:00-04:00", Day)]
    [InlineData("2024-01-31|2024-02-29|2024-03-31|2024-04-30", Month)]
    [InlineData("2023-11|2023-12|2024-01|2024-02", Month)]
    [InlineData("Nov-23|Dec-23|Jan-24|Feb-24", Month)]
    [InlineData("01/11/2023|01/12/2023|01/01/2024|01/02/2024", Month)]
    [InlineData("2023Q3|2023Q4|2024Q1|2024Q2", 3 * Month)]
    [InlineData("2021-01-01|2022-01-01|2023-01-01|2024-01-01", 12 * Month)]
    [InlineData("23:59:59|23:59:59.5|00:00:00|00:00:00.5", 0.5)]
    [InlineData("11:30 AM|12:00 PM|12:30 PM|1:00 PM", 1800)]
    public void Times_set_the_interval_and_the_order(string times, double interval)
    {
        var rows = times.Split('|').Zip([4, 1, 7, 2], (time, value) => $"{time},{value}\n").ToArray();

        foreach (var order in new[] { rows, [.. Enumerable.Reverse(rows)] })
        {
            var series = Read("date,v\n" + string.Concat(order));
            Assert.Equal("v: 4 1 7 2", Show(series));
            Assert.Equal(interval, series[0].SamplingInterval);
            Assert.Empty(Warnings);
        }
    }

    [Theory]
    [InlineData("Date,Time,v\n2024-01-30,23:00,4\n2024-01-31,00:00,1\n2024-01-31,01:00,7\n", 3600)]
    [InlineData("date,hour,v\n2024-01-30,23,4\n2024-01-31,0,1\n2024-01-31,1,7\n", 3600)]
    [InlineData("Year,Month,v\n2023,12,4\n2024,1,1\n2024,2,7\n", Month)]
    [InlineData("year,month,v\n2023,December,4\n2024,Jan,1\n2024,Feb,7\n", Month)]
    [InlineData("date,time_ms,v\n2024-01-30,0,4\n2024-01-30,20,1\n2024-01-30,40,7\n", 0.02)]
    public void A_time_may_be_spread_over_columns(string text, double interval)
    {
        var series = Read(text);

        Assert.Equal("v: 4 1 7", Show(series));
        Assert.Equal(interval, series[0].SamplingInterval);
    }

    [Fact]
    public void A_skipped_time_is_a_gap()
    {
        Assert.Equal("v: 4 1 _ _ 7 2", Show(Read("time,v\n0,4\n0.5,1\n2,7\n2.5,2\n")));
        Assert.EndsWith("2 skipped time steps read as missing, first before line 4.", Assert.Single(Warnings));
    }

    [Fact]
    public void An_index_gives_gaps_but_no_interval()
    {
        var series = Read(",v\n0,4.5\n1,1\n3,7\n4,2\n");

        Assert.Equal("v: 4.5 1 _ 7 2", Show(series));
        Assert.Null(series[0].SamplingInterval);
    }

    [Fact]
    public void Weekends_are_closed_up_and_a_holiday_is_a_gap()
    {
        int[] days = [3, 4, 5, 8, 9, 10, 11, 12, 16, 17];

        Assert.Equal("v: 3 4 5 8 9 10 11 12 _ 16 17", Show(Read("date,v\n" + Lines(days.Length, row => $"2024-01-{days[row]:00},{days[row]}"))));
        Assert.Contains("every working day", Account);
    }

    [Fact]
    public void A_duplicate_is_reported_and_many_are_refused()
    {
        const string Coarse = "time,v\n0,4\n0,1\n1,7\n1,2\n2,5\n2,3\n";

        Assert.Equal("v: 4 1 2 5", Show(Read("time,v\n0,4\n1,1\n1,7\n2,2\n3,5\n")));
        Assert.Contains("1 duplicate time, first on line 4", Assert.Single(Warnings));
        Assert.Matches("line 3: this is the first of 3 duplicate times.*--id.*--time none", Refusal(() => Read(Coarse)));
        Assert.Equal("v: 4 1 7 2 5 3", Show(Read(Coarse, new() { Time = "none" })));
    }

    [Fact]
    public void Irregular_steps_are_reported_and_give_no_interval()
    {
        var series = Read("time,v\n0,4\n1,1\n1.2,7\n2.7,2\n3.7,5\n4,3\n");

        Assert.Equal("v: 4 1 7 2 5 3", Show(series));
        Assert.Null(series[0].SamplingInterval);
        Assert.Contains("irregular time steps, first on line 4", Assert.Single(Warnings));
    }

    [Fact]
    public void Jitter_is_reported_but_rounding_is_not()
    {
        Assert.Equal(1, Read("time,v\n" + Lines(50, row => $"{row + (row * row % 7 / 50.0)},{row % 3}"))[0].SamplingInterval);
        Assert.Contains("irregular", Assert.Single(Warnings));

        var rounded = Read("time,v\n" + Lines(3_600, row => $"{row / 360.0:F3},{row % 3}"))[0];
        Assert.Equal((3_600, 360), (rounded.Length, Math.Round(1 / rounded.SamplingInterval!.Value, 1)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Dates_that_fit_both_orders_are_remarked_on()
    {
        Assert.Equal(Day, Read("date,v\n01/02/2024,4\n02/02/2024,1\n03/02/2024,7\n")[0].SamplingInterval);
        Assert.Contains("read day first", Assert.Single(Warnings));
    }

    [Theory]
    [InlineData("time,v\n0,4\n1,1\n2,5\n1e12,7\n", "line 5: the time jumps by")]
    [InlineData("time,v\n0,4\n,1\n2,5\n3,7\n", "line 3, column 1 ('time'): the row has samples but no valid time")]
    [InlineData("date,v\n2024-02-28,4\n2024-02-30,1\n2024-03-01,5\n2024-03-02,7\n", "line 3, column 1 ('date'): '2024-02-30' is not a date or time")]
    public void A_bad_time_is_named(string text, string problem) => Assert.Contains(problem, Refusal(() => Read(text)));

    [Fact]
    public void Times_that_are_not_understood_are_remarked_on()
    {
        Assert.Equal("v: 4 1 7", Show(Read("date,v\nweek one,4\nweek two,1\nweek three,7\n")));
        Assert.Contains("not understood", Assert.Single(Warnings));
    }

    [Fact]
    public void Each_series_of_a_long_table_has_its_own_interval() =>
        Assert.Equal([1, 0.5], Read("id,time,v\np,0,4\np,1,1\nq,0,7\nq,0.5,2\n").Select(series => series.SamplingInterval));

    [Fact]
    public void Many_series_that_take_turns_keep_their_own_samples_and_times()
    {
        static int Step(int sensor) => sensor == 36 ? 2 : 1;
        var text = Lines(37 * 5, row => $"s{row % 37},{row / 37 * Step(row % 37)},{row * row % 101},{row % 7}.5");

        var series = Read($"id,time,a,b\n{text}");

        Assert.Equal(Enumerable.Range(0, 37).Select(sensor => (double?)Step(sensor)), series.Select(one => one.SamplingInterval));
        Assert.All(series.Index(), one => Assert.Equal(
            Enumerable.Sequence(one.Index, (37 * 5) - 1, 37).Select(row => ((double)(row * row % 101), (row % 7) + 0.5)),
            one.Item.Channels[0].ToArray().Zip(one.Item.Channels[1].ToArray())));
    }

    [Theory]
    [InlineData("2023-02-29T00:00:00")]
    [InlineData("2024-13-01T00:00:00")]
    [InlineData("2024-01-01T23:59:6/")]
    [InlineData("2024-01-01T24:00:00")]
    [InlineData("2024-01-01T00:00:00-15:00")]
    [InlineData("2024-01-01T00:00:00+01:60")]
    [InlineData("99:9-01-01")]
    public void A_part_out_of_range_makes_no_iso_date(string cell) => Assert.False(IsoDates.TryParse(cell, 0, out _));

    [Fact]
    public void A_date_may_be_a_mark_of_a_missing_value() => Assert.Equal(
        "a: 4 1 7", Show(Read("date,a\n2024-01-01,4\n2024-01-02,1\n1900-01-01,\n2024-01-03,7\n", new() { Missing = ["1900-01-01"] })));
}
