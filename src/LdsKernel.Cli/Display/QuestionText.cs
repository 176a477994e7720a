using LdsKernel.IO;

namespace LdsKernel.Cli;

/// <summary>Comparisons and changes for people to read.</summary>
internal static class QuestionText
{
    public const string Legend = "Frequency is the relative change, damping the ratio before and after, and ± the standard error of a change.";

    private const double Level = 0.05;

    public static string Name(SeriesComparison pair) => $"{pair.First.Id} and {pair.Second.Id}";

    public static void Print(Terminal terminal, SeriesComparison[] pairs, TimeUnit unit)
    {
        if (pairs is [var only])
        {
            PrintOne(terminal, only, unit);
            return;
        }

        terminal.PrintHeading($"{Words.Whole(pairs.Count(pair => pair.PValue < Level))} of {Words.Count(pairs.Length, "pair")} differ at the {ChangeColumns.Percent(Level)} level");
        var table = new TextTable(new("first"), new("second"), new("p-value", true), new("verdict"), new("most surely"));
        foreach (var pair in pairs.Take(SeriesText.MostListed))
        {
            table.Add(pair.First.Id, pair.Second.Id, ChangeColumns.PValue(pair.PValue), Verdict(pair), pair.PValue < Level ? ChangeColumns.Describe(pair.Modes[0], unit) : "");
        }

        terminal.Print();
        terminal.Print(table);
        SeriesText.PrintRemarks(terminal, "No verdict", from pair in pairs where !pair.Succeeded select new Remark(Name(pair), pair.Error!));
        PrintCut(terminal, pairs.Length, "pairs");
    }

    public static void Print(Terminal terminal, SeriesChanges[] found, double falseAlarms, TimeUnit unit)
    {
        var changes = found.SelectMany(series => series.Changes.Select(change => (series.Id, Change: change))).ToArray();
        var told = found.Count(series => series.Succeeded);
        terminal.PrintHeading(told == 0
            ? "No series can tell whether it changes"
            : $"{(changes.Length == 0 ? "No change" : Words.Count(changes.Length, "change"))} in {SeriesText.Count(told)}, at {ChangeColumns.Percent(falseAlarms)} false alarms");
        var table = new TextTable([new("series"), new("sample", true), new("p-value", true), .. ChangeColumns.All]);
        foreach (var (id, change) in changes.Take(SeriesText.MostListed))
        {
            foreach (var (index, row) in Rows(change, unit).Index())
            {
                table.Add(index == 0 ? [id, Figures.Whole(change.Sample), ChangeColumns.PValue(change.PValue), .. row] : ["", "", "", .. row]);
            }
        }

        if (changes.Length > 0)
        {
            terminal.Print();
            terminal.Print(table);
            terminal.Print(Legend);
        }

        SeriesText.PrintRemarks(terminal, "No verdict", from series in found where !series.Succeeded select new Remark(series.Id!, series.Error!));
        PrintCut(terminal, changes.Length, "changes");
    }

    /// <summary>The modes that moved at a change, or else those that came or went.</summary>
    public static IEnumerable<string[]> Rows(DynamicsChange change, TimeUnit unit) =>
        ChangeColumns.Rows(change.Modes.Where(mode => mode.PValue < Level), change.Vanished, change.Appeared, unit).DefaultIfEmpty(["", "", "", "", ""]).Take(LeadingModes.OfSeveral);

    private static string Verdict(SeriesComparison pair) =>
        pair.PValue is null ? "cannot tell"
        : pair.PValue < Level ? "different"
        : pair.OnlyInFirst.Count + pair.OnlyInSecond.Count > 0 ? "some modes unmatched, the rest alike"
        : "no difference shown";

    private static void PrintOne(Terminal terminal, SeriesComparison pair, TimeUnit unit)
    {
        if (!pair.Succeeded)
        {
            terminal.PrintHeading($"{Name(pair)}: {pair.Error}");
            return;
        }

        terminal.PrintHeading($"{Name(pair)}: {Verdict(pair)} at the {ChangeColumns.Percent(Level)} level (p-value {ChangeColumns.PValue(pair.PValue)})");
        var table = new TextTable(ChangeColumns.All);
        foreach (var row in ChangeColumns.Rows(pair.Modes, pair.OnlyInFirst, pair.OnlyInSecond, unit))
        {
            table.Add(row);
        }

        terminal.Print();
        terminal.Print(table);
        terminal.Print(Legend);
        if (pair.OnlyInFirst.Count + pair.OnlyInSecond.Count > 0)
        {
            terminal.Print("A mode that one series does not show counts for nothing, since its sensors may miss it.");
        }

        SeriesText.PrintRemarks(terminal, "Notes", from fit in new[] { pair.First, pair.Second } from warning in new LeadingModes(fit, LeadingModes.OfOne).Warnings select new Remark(fit.Id!, warning));
    }

    private static void PrintCut(Terminal terminal, int count, string things)
    {
        if (count > SeriesText.MostListed)
        {
            terminal.Print();
            terminal.Print($"These are the first {SeriesText.MostListed} of {Words.Whole(count)} {things}. For them all, add --json.");
        }
    }
}
