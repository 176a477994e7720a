using System.Collections;
using System.Text;
using System.Text.Json;

namespace LdsKernel.Cli.Report;

/// <summary>Part of a chart, by Plotly's names. A value is text, a number, a flag, more attributes, or a sequence of those.</summary>
internal sealed class Attributes : Dictionary<string, object?>
{
    /// <summary>Adds the others, in place of any of the same name.</summary>
    public Attributes With(Attributes? others)
    {
        foreach (var (name, value) in others ?? [])
        {
            this[name] = value;
        }

        return this;
    }
}

/// <summary>One Plotly chart in the look that all share.</summary>
/// <param name="xaxis">The attributes of the horizontal axis.</param>
/// <param name="yaxis">The attributes of the vertical axis.</param>
/// <param name="more">Other attributes of the layout.</param>
internal sealed class Figure(Attributes xaxis, Attributes yaxis, Attributes? more = null)
{
    private readonly List<Attributes> traces = [];

    private static Attributes Axis =>
        new() { ["gridcolor"] = "#eceff3", ["zeroline"] = false, ["automargin"] = true, ["ticks"] = "outside", ["ticklen"] = 3, ["tickcolor"] = "#fff" };

    private Attributes Layout => new Attributes
    {
        ["font"] = new Attributes { ["family"] = "system-ui, sans-serif", ["size"] = 12, ["color"] = "#3c4653" },
        ["margin"] = Margin(8, 12, 8),
        ["hovermode"] = "closest",
        ["hoverlabel"] = new Attributes { ["bgcolor"] = "#fff", ["align"] = "left", ["font"] = new Attributes { ["color"] = "#1c2430" } },
        ["showlegend"] = false,
        ["xaxis"] = Axis.With(xaxis),
        ["yaxis"] = Axis.With(yaxis),
    }.With(more);

    /// <summary>The title of an axis.</summary>
    public static Attributes Title(Markup text) => new() { ["text"] = text.ToString(), ["standoff"] = 8 };

    /// <summary>The title of an axis of a low chart.</summary>
    public static Attributes SmallTitle(Markup text) => new() { ["text"] = text.ToString(), ["standoff"] = 2, ["font"] = new Attributes { ["size"] = 11 } };

    public static Attributes Margin(int left, int right, int top) => new() { ["l"] = left, ["r"] = right, ["t"] = top, ["b"] = 8 };

    public static Attributes Line(string colour, double width, string? dash = null) => new() { ["color"] = colour, ["width"] = width, ["dash"] = dash };

    /// <summary>Six digits are more than a screen shows, and halve the size of a page.</summary>
    public static double[] Values(IEnumerable<double> values, double largest = 1) => [.. values.Select(value => Round(value, largest))];

    /// <summary>Adds points, a line, or both.</summary>
    public Figure Scatter(Attributes attributes)
    {
        traces.Add(new Attributes { ["type"] = "scatter" }.With(attributes));
        return this;
    }

    /// <summary>The chart as data, which the page's script draws. The writer escapes angle brackets, so no tag can begin or end inside it.</summary>
    /// <param name="shape">The style sheet's class for its size.</param>
    /// <param name="description">What it shows, for a screen reader.</param>
    public Markup ToMarkup(string shape, string description)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            Write(writer, new Attributes { ["data"] = traces, ["layout"] = Layout });
        }

        var json = Markup.Trusted(Encoding.UTF8.GetString(bytes.ToArray()));
        return $"""<div class="chart {shape}" role="img" aria-label="{description}"></div><script type="application/json">{json}</script>""";
    }

    private static double Round(double value, double largest) =>
        largest is > 1e-9 and < 1e9 ? Math.Round(value, Math.Max(0, 5 - (int)Math.Floor(Math.Log10(largest)))) : value;

    /// <summary>An attribute that is null is left to Plotly, and a number that is not finite becomes a gap.</summary>
    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null or double.NaN or double.PositiveInfinity or double.NegativeInfinity:
                json.WriteNullValue();
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case Attributes attributes:
                json.WriteStartObject();
                foreach (var (name, part) in attributes.Where(attribute => attribute.Value is not null))
                {
                    json.WritePropertyName(name);
                    Write(json, part);
                }

                json.WriteEndObject();
                break;
            case IEnumerable items:
                json.WriteStartArray();
                foreach (var item in items)
                {
                    Write(json, item);
                }

                json.WriteEndArray();
                break;
            default:
                json.WriteNumberValue(((IConvertible)value).ToDouble(null));
                break;
        }
    }
}
