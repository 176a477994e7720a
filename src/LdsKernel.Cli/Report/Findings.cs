namespace LdsKernel.Cli.Report;

/// <summary>The blocks that both reports have: choices, warnings and failures.</summary>
internal static class Findings
{
    private const int MostWarnings = 30;
    private const int MostReasons = 50;
    private const int MostNames = 100;
    private const int MostTicks = 12;

    /// <summary>Why a setting has its value, with the scores of the candidates if there were any.</summary>
    public static Markup Choice(string heading, Choice? choice, int? chosen, string otherwise) =>
        Reason(heading, choice?.Reason ?? otherwise, choice?.Candidates is [_, _, ..] ? Candidates(heading, choice.Measure, choice.Candidates, chosen) : null);

    public static Markup Reason(string heading, string reason, Markup? chart = null) => $"<div><h3>{heading}</h3><p>{reason}.</p>{chart}</div>";

    public static Markup Candidates(string what, string measure, IReadOnlyList<Candidate> candidates, int? chosen)
    {
        int[] x = [.. candidates.Select(candidate => candidate.Value)];
        var (accent, quiet) = (Palette.At(0).Colour, Palette.Rest.Colour);
        var figure = new Figure(new() { ["title"] = Figure.Title($"{what}"), ["tickvals"] = x.Where((_, index) => index % (1 + ((x.Length - 1) / MostTicks)) == 0), ["showgrid"] = false }, new() { ["nticks"] = 5 }).Scatter(new()
        {
            ["x"] = x,
            ["y"] = Figure.Values(candidates.Select(candidate => candidate.Score)),
            ["mode"] = "lines+markers",
            ["line"] = Figure.Line(quiet, 1.5),
            ["marker"] = new Attributes { ["color"] = x.Select(value => value == chosen ? accent : quiet), ["size"] = x.Select(value => value == chosen ? 13 : 7), ["opacity"] = 1 },
            ["hoverinfo"] = "x+y",
        });
        return $"<figure><figcaption>{measure}</figcaption>{figure.ToMarkup("small", $"{measure} for each candidate")}</figure>";
    }

    public static Markup? Warnings(IReadOnlyList<string> warnings) => warnings.Count == 0
        ? null
        : Page.Section("Warnings", Page.FirstOf(MostWarnings, warnings.Count, "warnings"), $"<ul>{warnings.Take(MostWarnings).Select(warning => Markup.Of($"<li>{warning}</li>"))}</ul>");

    /// <summary>The series that failed, gathered by reason, the commonest first.</summary>
    public static Markup? Failures(IEnumerable<(string Name, string? Error)> series, string heading = "Series that failed")
    {
        var reasons = series.Where(one => one.Error is not null).GroupBy(one => one.Error, one => one.Name).OrderByDescending(names => names.Count()).ToArray();
        var table = Page.Table(
            [PageColumn.Text("Reason"), PageColumn.Number("Count"), PageColumn.Text("Series")],
            reasons.Take(MostReasons).Select(names => new object?[] { names.Key, Markup.Of($"{names.Count():N0}"), Names([.. names]) }));
        return reasons.Length == 0 ? null : Page.Section(heading, Page.FirstOf(MostReasons, reasons.Length, "reasons"), table);
    }

    /// <summary>The summary's account of how many series there were.</summary>
    public static Markup Tally(int count, int failed) =>
        failed == 0 ? Markup.Of($"{count:N0} series") : failed == count ? Markup.Of($"{count:N0} series, <b>none of which could be fitted</b>") : Markup.Of($"{count:N0} series, <b>{failed:N0} failed</b>");

    private static Markup Names(string[] names) =>
        $"{string.Join(", ", names.Take(MostNames))}{(names.Length > MostNames ? Markup.Of($" <i>and {names.Length - MostNames:N0} more</i>") : null)}";
}
