using System.Xml.Linq;
using Hark.Tools.Plots;

namespace Hark.Tools.Tests;

public class LinePlotTests
{
    [Fact]
    public void Text_stays_text_and_points_land_on_their_axes()
    {
        const string Name = "<script>&\"";
        XElement svg = XElement.Parse(new LinePlot(Name + '\0', new Axis(Name), new Axis(Name))
            .Add(Name, [(0, 0), (50, 50), (double.NaN, 1), (100, 100)]).ToSvg());

        Assert.Equal(4, svg.Descendants().Count(e => e.Name.LocalName == "text" && e.Value.Trim() == Name));
        Assert.Equal("4,324 264,164 524,4", svg.Descendants().Attributes("points").Single().Value);
    }

    [Theory]
    [InlineData(71.5, 97, "70 75 80 85 90 95 100")]
    [InlineData(-0.25, 0.3, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3")]
    [InlineData(3, 3, "3 3.2 3.4 3.6 3.8 4")]
    public void Ticks_are_round_numbers_that_span_the_data(double low, double high, string ticks)
    {
        Assert.Equal(ticks, string.Join(' ', new Axis("").Fit([low, high]).Ticks!.Select(Axis.Format)));
    }
}
