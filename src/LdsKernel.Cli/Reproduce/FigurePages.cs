using LdsKernel.Cli.Report;
using LdsKernel.Experiments;
using LdsKernel.IO;

namespace LdsKernel.Cli.Reproduce;

/// <summary>The paper's figures as pages.</summary>
internal static class FigurePages
{
    // Tsay and Tiao's estimator now and then errs by thousands, which would flatten every other line.
    private const double LargestShown = 2;
    private const double Headroom = 0.15;

    public static void Write(TextWriter writer, string title, ErrorFigure figure)
    {
        (string Name, Func<ErrorRow, Interval?> Of)[] statistics = [("Mean", row => row.Mean), ("Median", row => row.Median)];
        Page.Write(
            writer,
            title,
            $"Each trial: {figure.Protocol}.",
            from statistic in statistics
            from block in figure.Rows.GroupBy(row => row.Order)
            select Page.Half($"{statistic.Name} error at order {block.Key}", $"Bars are 95% intervals. Errors far above {LargestShown} are out of view.", Errors([.. block.GroupBy(row => row.Fitter.Name)], statistic.Of)));
    }

    public static void Write(TextWriter writer, string title, DistanceFigure figure) => Page.Write(
        writer,
        title,
        $"Each trial: {figure.Protocol}.",
        figure.Rows.Select(row => Page.Half(
            $"Order {row.Order}",
            $"The {row.First.Eigenvalues.Length:N0} pairs of the first trial. Over all trials, Pearson's r is {row.Pearson.AsMean(Figures.Fixed)}.",
            Distances(row.First))));

    private static Markup Errors(IGrouping<string, ErrorRow>[] lines, Func<ErrorRow, Interval?> statistic)
    {
        int[] x = [.. lines[0].Select(row => row.Length)];
        double[] errors = [.. lines.SelectMany(line => line).Select(row => statistic(row)?.Value).OfType<double>().DefaultIfEmpty(1).Select(error => Math.Min(error, LargestShown))];
        double[] range = [Math.Log10(errors.Min()) - Headroom, Math.Log10(errors.Max()) + Headroom];
        var chart = new Figure(
            new() { ["title"] = Figure.Title($"Length of the series (samples)"), ["type"] = "log", ["tickvals"] = x, ["ticktext"] = x.Select(length => Words.Whole(length)) },
            new() { ["title"] = Figure.Title($"ℓ2 error in the eigenvalues"), ["type"] = "log", ["range"] = range, ["dtick"] = "D2", ["tickformat"] = "~g" });
        foreach (var (rank, line) in lines.Index())
        {
            var (style, points) = (Palette.At(rank), line.Select(statistic).ToArray());
            chart.Scatter(new()
            {
                ["x"] = x,
                ["y"] = points.Select(point => point?.Value),
                ["error_y"] = new Attributes { ["array"] = points.Select(point => point?.High - point?.Value), ["arrayminus"] = points.Select(Below), ["thickness"] = 1, ["width"] = 2 },
                ["mode"] = "lines+markers",
                ["line"] = Figure.Line(style.Colour, 2),
                ["marker"] = new Attributes { ["symbol"] = style.Symbol, ["size"] = 7 },
                ["hovertemplate"] = Markup.Of($"<b>{line.Key}</b><br>%{{y:.3g}} from %{{x}} samples<extra></extra>").ToString(),
            });
        }

        return $"{chart.ToMarkup("large", "Error against length")}{Palette.Key(lines.Select((line, rank) => (line.Key, Palette.At(rank))))}";

        // A logarithmic axis has no place for an interval that reaches zero.
        static double? Below(Interval? point) => point?.Low > 0 ? point.Value - point.Low : 0;
    }

    private static Markup Distances(PairDistances pairs) =>
        new Figure(new() { ["title"] = Figure.Title($"ℓ2 distance between eigenvalues"), ["rangemode"] = "tozero" }, new() { ["title"] = Figure.Title($"ℓ2 distance between AR coefficients"), ["rangemode"] = "tozero" })
            .Scatter(new()
            {
                ["x"] = Figure.Values(pairs.Eigenvalues),
                ["y"] = Figure.Values(pairs.Coefficients),
                ["mode"] = "markers",
                ["marker"] = new Attributes { ["color"] = Palette.At(0).Colour, ["size"] = 3, ["opacity"] = 0.35 },
                ["hoverinfo"] = "x+y",
            })
            .ToMarkup("large", "AR distance against eigenvalue distance");
}
