using LdsKernel.Unit.Cli;
using LdsKernel.Unit.Report;

namespace LdsKernel.Unit.Reproduce;

public sealed class PageTests : Shell
{
    [Theory]
    [InlineData("figure1 --method ar", "Error against length")]
    [InlineData("figure2", "AR distance")]
    public void A_figure_is_drawn(string line, string chart)
    {
        var traces = Run($"reproduce {line} --trials 1 --report -").Output.Traces(chart);

        Assert.NotEmpty(traces);
        Assert.All(traces, trace => Assert.Equal(trace.Numbers("x").Length, trace.Numbers("y").Count(double.IsFinite)));
    }
}
