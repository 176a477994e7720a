namespace LdsKernel.Cli.Report;

/// <summary>A page that holds all it needs, and the blocks from which pages are built.</summary>
internal static class Page
{
    // Even if a name did get through as markup, the browser would fetch nothing for it.
    private const string Policy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

    public static void Write(TextWriter writer, string title, Markup summary, params IEnumerable<Markup?> blocks) => writer.Write(Markup.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="{Policy}">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <link rel="icon" href="data:,">
        <title>{title}</title>
        <style>{Markup.Trusted(Assets.Styles)}</style>
        </head>
        <body>
        <header><h1>{title}</h1><p>{summary}</p></header>
        <noscript><p>The charts need JavaScript.</p></noscript>
        <main>{blocks}</main>
        <script>{Markup.Trusted(FromPlotly(".min.js.LICENSE.txt"))}
        {Markup.Trusted(FromPlotly(".min.js"))}</script>
        <script>{Markup.Trusted(Assets.Script)}</script>
        </body>
        </html>

        """));

    /// <summary>A card across the page, or nothing if it has no content.</summary>
    public static Markup? Section(string heading, Markup? note, params Markup?[] content) => Card("wide", heading, note, content);

    /// <summary>A card that shares its row with another, if there is room.</summary>
    public static Markup? Half(string heading, Markup? note, params Markup?[] content) => Card("half", heading, note, content);

    /// <summary>A table whose cells are text, numbers or markup.</summary>
    public static Markup Table(IReadOnlyList<PageColumn> columns, IEnumerable<IEnumerable<object?>> rows) =>
        Grid("scroll", columns, rows, (value, column) => $"""<td class="{column.Class}">{value}</td>""");

    /// <summary>A table whose rows become blocks on a narrow screen, with each cell under its heading, which must be plain text.</summary>
    public static Markup StackingTable(IReadOnlyList<PageColumn> columns, IEnumerable<IEnumerable<object?>> rows) =>
        Grid("scroll stacking", columns, rows, (value, column) => $"""<td class="{column.Class}" data-heading="{column.Heading}">{value}</td>""");

    /// <summary>Says so if only the first of some things are listed.</summary>
    public static Markup? FirstOf(int shown, int count, string things) =>
        count > shown ? Markup.Of($"The first {shown:N0} of {count:N0} {things} are listed.") : null;

    private static Markup Grid(string kind, IReadOnlyList<PageColumn> columns, IEnumerable<IEnumerable<object?>> rows, Func<object?, PageColumn, Markup> cell)
    {
        var head = columns.Select(column => Markup.Of($"""<th class="{column.Class}">{column.Heading}</th>"""));
        var body = rows.Select(row => Markup.Of($"<tr>{row.Zip(columns, cell)}</tr>\n"));
        return $"""<div class="{kind}"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>""";
    }

    private static Markup? Card(string width, string heading, Markup? note, Markup?[] content) => content.All(part => part is null)
        ? null
        : Markup.Of($"""<section class="{width}"><h2>{heading}</h2><p class="note">{note}</p>{content}</section>""");

    /// <summary>Plotly.NET only supplies plotly.js and its licence notice, since its own code does not run under Native AOT.</summary>
    private static string FromPlotly(string ending)
    {
        var library = typeof(Plotly.NET.Trace).Assembly;
        var name = library.GetManifestResourceNames().Single(resource => resource.EndsWith(ending, StringComparison.Ordinal));
        using var reader = new StreamReader(library.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}

/// <summary>A column of a table on a page.</summary>
internal sealed record PageColumn(object Heading, string Class)
{
    public static PageColumn Text(object heading) => new(heading, "text");

    public static PageColumn Number(object heading) => new(heading, "number");
}
