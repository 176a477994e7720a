using System.Numerics;
using LdsKernel.Experiments;

namespace LdsKernel.Cli.Report;

/// <summary>Series that are drawn alike, by their positions, with the eigenvalues of their centre if they have one.</summary>
internal sealed record Group(string Name, Style Style, IReadOnlyList<int> Members, IReadOnlyList<Mode> Centre);

/// <summary>The eigenvalues of one series, with what to say of it on hover.</summary>
internal sealed record Plotted(Markup Heading, IReadOnlyList<Mode> Modes);

/// <summary>The eigenvalues of a collection in the complex plane, around the unit circle.</summary>
internal static class EigenvalueChart
{
    private const int MostPoints = 4000;
    private const int LeastOfAGroup = 30;
    private const int MostWithDiscs = 24;
    private const double WidestView = 2;
    private const double Jitter = 0.6;
    private const double Faint = 0.25;

    /// <param name="groups">The series that have eigenvalues.</param>
    /// <param name="filter">Which eigenvalues of each to show.</param>
    /// <param name="plot">Called only for the series that are shown.</param>
    /// <param name="unit">That of the sampling intervals.</param>
    /// <param name="caveat">What else the reader must know.</param>
    public static Markup? Section(IReadOnlyList<Group> groups, ModeFilter filter, Func<int, Plotted> plot, TimeUnit unit, string? caveat = null)
    {
        var total = groups.Sum(group => group.Members.Count);
        var share = Math.Min(1, (double)MostPoints / filter.Count / total);
        Layer[] layers = [.. groups.Select(group => LayerOf(group, share, filter, plot, unit))];
        Dot[] dots = [.. layers.SelectMany(layer => layer.Dots)];
        return dots.Length == 0 ? null : Page.Half(
            "Eigenvalues",
            $"{Notes(layers, dots, filter, total).Select(note => Markup.Of($"{note} "))}{caveat}",
            Plane(layers, dots),
            filter.IsByStrength ? Unrolled(layers, dots) : RealAxis(layers, dots),
            Palette.Key(groups.Select(group => (group.Name, group.Style))));
    }

    private static Layer LayerOf(Group group, double share, ModeFilter filter, Func<int, Plotted> plot, TimeUnit unit)
    {
        Plotted[] series = [.. Trials.Sample([.. group.Members], Math.Max(LeastOfAGroup, (int)(share * group.Members.Count)), 0).Select(plot)];
        return new Layer(group.Style, series, [.. series.SelectMany(Dots)], Dots(new($"<b>The centre of {group.Name}</b>", group.Centre)));

        Dot[] Dots(Plotted one) => Array.ConvertAll(filter.Apply(one.Modes), mode => new Dot(mode, Markup.Lines(one.Heading, ModeText.Hover(mode, unit)).ToString()));
    }

    private static IEnumerable<Markup> Notes(Layer[] layers, Dot[] dots, ModeFilter filter, int total)
    {
        Plotted[] series = [.. layers.SelectMany(layer => layer.Series)];
        var far = dots.Count(dot => dot.Mode.Modulus > WidestView);
        (bool Applies, Markup Text)[] notes =
        [
            (series.Length < total, $"<b>A random sample of {series.Length:N0} of the {total:N0} series is shown.</b>"),
            (dots.Length < series.Sum(one => one.Modes.Count), $"Only the {filter.Count} {filter.Adjective} modes of each series are shown."),
            (true, $"Modes near the circle last long."),
            (layers.Any(layer => layer.Centre.Length > 0), $"Large marks are centres."),
            (dots.Any(dot => dot.Mode.IsSpurious), $"Faint ones are spurious."),
            (true, $"Point at a mark for its series{(dots.Any(dot => dot.Mode.ConfidenceRadius is not null) ? " and its 95% disc" : "; this method gives no error bars")}."),
            (far > 0, $"Out of view, with a modulus above {WidestView}: {far:N0}."),
        ];
        return from note in notes where note.Applies select note.Text;
    }

    private static Markup Plane(Layer[] layers, Dot[] dots)
    {
        var range = View(dots);
        Attributes[] shapes =
        [
            Circle(Complex.Zero, 1, "#7b8694", "#f8f9fb", 1),
            .. from layer in layers
               from dot in layer.Dots
               where dots.Length <= MostWithDiscs && dot.Mode.ConfidenceRadius is > 0 and < WidestView
               select Circle(dot.Mode.Eigenvalue, dot.Mode.ConfidenceRadius.GetValueOrDefault(), layer.Style.Colour, layer.Style.Colour, 0.2),
        ];
        var figure = new Figure(
            new() { ["title"] = Figure.Title($"Real part"), ["range"] = range, ["constrain"] = "domain", ["showgrid"] = false, ["zeroline"] = true, ["zerolinecolor"] = "#dde2e8" },
            new() { ["title"] = Figure.Title($"Imaginary part"), ["range"] = range, ["constrain"] = "domain", ["showgrid"] = false, ["zeroline"] = true, ["zerolinecolor"] = "#dde2e8", ["scaleanchor"] = "x" },
            new() { ["shapes"] = shapes });

        Draw(figure, layers, dots.Length, mode => (mode.Eigenvalue.Real, mode.Eigenvalue.Imaginary, mode.ConfidenceRadius));
        return figure.ToMarkup("large", "Eigenvalues and the unit circle");
    }

    /// <summary>The rim of the circle laid flat, since that is where all the modes of a long autoregression lie.</summary>
    private static Markup Unrolled(Layer[] layers, Dot[] dots)
    {
        var figure = new Figure(
            new() { ["title"] = Figure.Title($"Period of oscillation (samples)"), ["type"] = "log", ["dtick"] = LogTicks(mode => mode.Period), ["tickformat"] = "~g" },
            new() { ["title"] = Figure.Title($"Half-life (samples)"), ["type"] = "log", ["dtick"] = LogTicks(mode => mode.HalfLife), ["tickformat"] = "~g" });
        Draw(figure, [.. layers.Select(layer => layer.Where(mode => mode.Eigenvalue.Imaginary > 0))], dots.Length, mode => (mode.Period ?? double.NaN, mode.HalfLife ?? double.NaN, null));
        return figure.ToMarkup("medium", "Half-life against period");

        // Ticks at 1, 2 and 5 have room on a phone over two decades. Beyond that, about five decades are marked.
        object LogTicks(Func<Mode, double?> measure)
        {
            double[] logs = [.. dots.Where(dot => dot.Mode.Eigenvalue.Imaginary > 0).Select(dot => Math.Log10(measure(dot.Mode) ?? double.NaN)).Where(double.IsFinite).DefaultIfEmpty()];
            return logs.Max() - logs.Min() is > 2 and var decades ? Math.Ceiling(decades / 5) : "D2";
        }
    }

    /// <summary>Real eigenvalues hide one another on the axis, so if they are many, each group gets a row of its own.</summary>
    private static Markup? RealAxis(Layer[] layers, Dot[] dots)
    {
        if (dots.Length <= MostWithDiscs || 2 * dots.Count(dot => IsReal(dot.Mode)) < dots.Length)
        {
            return null;
        }

        var figure = new Figure(
            new() { ["title"] = Figure.Title($"Real eigenvalues, spread out"), ["range"] = View(dots) },
            new() { ["visible"] = false, ["fixedrange"] = true, ["range"] = new[] { layers.Length - 0.4, -0.6 } });
        var random = new Random(0);
        foreach (var (row, layer) in layers.Index())
        {
            Draw(figure, [layer.Where(IsReal) with { Centre = [] }], dots.Length, mode => (mode.Eigenvalue.Real, row + (Jitter * (random.NextDouble() - 0.5)), null));
        }

        return figure.ToMarkup(layers.Length > 3 ? "small" : "strip", "The real eigenvalues of each group");

        static bool IsReal(Mode mode) => mode.Eigenvalue.Imaginary == 0;
    }

    /// <summary>Small groups go on top of large ones, and centres on top of all.</summary>
    private static void Draw(Figure figure, Layer[] layers, int crowd, Func<Mode, (double X, double Y, double? Radius)> place)
    {
        var members = layers.OrderByDescending(layer => layer.Dots.Length).Select(layer => (layer.Dots, Marker(layer.Style, layer.Dots, crowd)));
        foreach (var (dots, marker) in members.Concat(layers.Select(layer => (layer.Centre, CentreMarker(layer.Style)))).Where(trace => trace.Item1.Length > 0))
        {
            var places = Array.ConvertAll(dots, dot => place(dot.Mode));
            figure.Scatter(new()
            {
                ["x"] = Figure.Values(places.Select(at => at.X)),
                ["y"] = Figure.Values(places.Select(at => at.Y)),
                ["customdata"] = Figure.Values(places.Select(at => at.Radius ?? 0)),
                ["hovertext"] = dots.Select(dot => dot.Hover),
                ["hoverinfo"] = "text",
                ["mode"] = "markers",
                ["marker"] = marker,
            });
        }
    }

    private static Attributes Marker(Style style, Dot[] dots, int crowd)
    {
        var (size, opacity) = crowd switch { <= MostWithDiscs => (9, 1), <= 600 => (6, 0.75), _ => (5, 0.55) };
        return new() { ["color"] = style.Colour, ["symbol"] = style.Symbol, ["size"] = size, ["line"] = new Attributes { ["width"] = 0 }, ["opacity"] = dots.Select(dot => dot.Mode.IsSpurious ? Faint : opacity) };
    }

    private static Attributes CentreMarker(Style style) => new() { ["color"] = style.Colour, ["symbol"] = style.Symbol, ["size"] = 12, ["line"] = Figure.Line("#1c2430", 1.5) };

    private static double[] View(Dot[] dots)
    {
        var reach = 1.06 * dots.Select(dot => dot.Mode.Modulus).Where(modulus => modulus <= WidestView).Append(1).Max();
        return [-reach, reach];
    }

    private static Attributes Circle(Complex centre, double radius, string color, string fillcolor, double opacity) => new()
    {
        ["type"] = "circle",
        ["layer"] = "below",
        ["x0"] = centre.Real - radius,
        ["x1"] = centre.Real + radius,
        ["y0"] = centre.Imaginary - radius,
        ["y1"] = centre.Imaginary + radius,
        ["line"] = Figure.Line(color, 1),
        ["fillcolor"] = fillcolor,
        ["opacity"] = opacity,
    };

    private sealed record Dot(Mode Mode, string Hover);

    private sealed record Layer(Style Style, Plotted[] Series, Dot[] Dots, Dot[] Centre)
    {
        public Layer Where(Func<Mode, bool> keep) => this with { Dots = [.. Dots.Where(dot => keep(dot.Mode))], Centre = [.. Centre.Where(dot => keep(dot.Mode))] };
    }
}
