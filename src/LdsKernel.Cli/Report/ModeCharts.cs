namespace LdsKernel.Cli.Report;

/// <summary>The modes of one fit: over the spectrum of its samples, and across its channels.</summary>
internal static class ModeCharts
{
    public const int MostShapes = 8;

    // The room that a label takes on a phone, as shares of the axes.
    private const double LabelWidth = 0.25;
    private const double LabelHeight = 0.07;

    // A longer period, in samples, would be lost at the edge of a linear axis.
    private const double LongestOnLinearAxis = 40;

    public static Markup Spectrum(LeadingModes fit, TimeSeries series, Group group, TimeUnit unit, bool isAlone)
    {
        Mode[] modes = [.. fit.Shown.Where(mode => mode is { Period: not null, IsSpurious: false })];
        var longest = modes.Max(mode => mode.Period) ?? 0;
        var isLogarithmic = longest is 0 or > LongestOnLinearAxis;
        var spectrum = MeasuredSpectrum.Of(series, longest, isLogarithmic);
        var (name, rate) = unit.FrequencyAxis(series.SamplingInterval);
        double[] cycles = [.. modes.Select(mode => 1 / mode.Period.GetValueOrDefault())];
        var heading = Markup.Of($"<b>{ModeText.Short(group.Name)}</b>");
        var labelled = WithRoom(spectrum, cycles, isLogarithmic ? Math.Log : frequency => frequency);
        var figure = new Figure(
            new() { ["title"] = Figure.Title($"Frequency ({name})"), ["type"] = isLogarithmic ? "log" : "linear", ["dtick"] = isLogarithmic ? 1 : (int?)null, ["exponentformat"] = "power" },
            new() { ["title"] = Figure.Title($"Power (dB)") },
            new() { ["margin"] = Figure.Margin(left: 8, right: 24, top: 16) });
        figure.Scatter(new()
        {
            ["x"] = Figure.Values(spectrum.Frequencies.Select(frequency => frequency * rate), rate * spectrum.Frequencies[0] * 100),
            ["y"] = Figure.Values(spectrum.Decibels, 100),
            ["mode"] = "lines",
            ["line"] = Figure.Line(Palette.Rest.Colour, 1),
            ["hovertemplate"] = Markup.Of($"{heading}<br>%{{y:.1f}} dB at %{{x:.4g}} {name}<extra></extra>").ToString(),
        });
        figure.Scatter(new()
        {
            ["x"] = cycles.Select(frequency => frequency * rate),
            ["y"] = Figure.Values(cycles.Select(spectrum.At), 100),
            ["mode"] = "markers+text",
            ["text"] = modes.Select((mode, rank) => labelled.Contains(rank) ? Markup.Of($"{ModeColumns.Name(mode, unit)}").ToString() : ""),
            ["textposition"] = "top center",
            ["textfont"] = new Attributes { ["size"] = 11 },
            ["cliponaxis"] = false,
            ["marker"] = new Attributes { ["color"] = group.Style.Colour, ["symbol"] = group.Style.Symbol, ["size"] = 9 },
            ["hovertext"] = modes.Select(mode => Markup.Lines(heading, ModeText.Hover(mode, unit)).ToString()),
            ["hoverinfo"] = "text",
        });
        var chart = figure.ToMarkup(isAlone ? "large" : "medium", $"Power against frequency in {group.Name}, with its oscillations");
        return isAlone ? chart : $"""<figure><figcaption title="{group.Name}"><b>{group.Name}</b></figcaption>{chart}</figure>""";
    }

    /// <summary>A chart for each of the strongest modes that has a shape.</summary>
    public static Markup[] Shapes(LeadingModes fit, Style style, TimeUnit unit) =>
        [.. fit.Shown.Where(mode => mode is { Shape: not null, IsSpurious: false }).Take(MostShapes).Select(mode => Shape(mode, style, unit))];

    /// <summary>The ranks of the marks whose labels would not overlap that of a stronger one.</summary>
    private static int[] WithRoom(MeasuredSpectrum spectrum, double[] cycles, Func<double, double> along)
    {
        var (width, height) = (along(0.5) - along(spectrum.Frequencies[0]), spectrum.Decibels.Max() - spectrum.Decibels.Min());
        var marks = Array.ConvertAll(cycles, frequency => (X: along(frequency) / width, Y: spectrum.At(frequency) / height));
        return
        [
            .. from mark in marks.Index()
               where marks.Take(mark.Index).All(other => Math.Abs(other.X - mark.Item.X) > LabelWidth || Math.Abs(other.Y - mark.Item.Y) > LabelHeight)
               select mark.Index,
        ];
    }

    private static Markup Shape(Mode mode, Style style, TimeUnit unit)
    {
        var (shape, name) = (mode.Shape!, ModeColumns.Name(mode, unit));
        int[] x = [.. Enumerable.Range(1, shape.Count)];
        var figure = new Figure(
            new() { ["title"] = Figure.SmallTitle($"Channel"), ["showgrid"] = false, ["tick0"] = 1, ["dtick"] = 1 + ((shape.Count - 1) / 12) },
            new() { ["range"] = new[] { -1.15, 1.15 }, ["dtick"] = 1, ["zeroline"] = true, ["zerolinecolor"] = "#c5ccd5" });
        figure.Scatter(new() { ["x"] = x, ["y"] = Figure.Values(shape.Select(part => part.Imaginary)), ["mode"] = "lines", ["line"] = Figure.Line(Palette.Rest.Colour, 1, "dot"), ["hoverinfo"] = "skip" });
        figure.Scatter(new()
        {
            ["x"] = x,
            ["y"] = Figure.Values(shape.Select(part => part.Real)),
            ["mode"] = "lines+markers",
            ["line"] = Figure.Line(style.Colour, 2),
            ["hovertext"] = shape.Select((part, channel) => Markup.Of($"channel {channel + 1}: {part.Magnitude:0.00} at {double.RadiansToDegrees(part.Phase):0}°").ToString()),
            ["hoverinfo"] = "text",
        });
        return $"<figure><figcaption><b>{name}</b> · {ModeColumns.Share(mode):0.0%} of the variance</figcaption>{figure.ToMarkup("strip", $"The shape of {name}")}</figure>";
    }
}
