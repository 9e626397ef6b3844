using System.Globalization;
using Hark.Core.Numerics;

namespace Hark.Tools.Plots;

/// <summary>An axis of a plot. An end that is not given is the round number just beyond the data.</summary>
internal sealed record Axis(string Label, double? Min = null, double? Max = null)
{
    private const int WantedTicks = 6;

    /// <summary>Where the grid lines go, when round numbers will not do.</summary>
    public IReadOnlyList<double>? Ticks { get; init; }

    public static string Format(double tick) => tick.ToString("#,0.#########", CultureInfo.InvariantCulture);

    /// <summary>This axis with its ends and ticks chosen for <paramref name="values"/>.</summary>
    public Axis Fit(IEnumerable<double> values)
    {
        double[] all = [.. values.Concat(Ticks ?? []).DefaultIfEmpty(1)];
        double low = Min ?? Math.Min(all.Min(), Max ?? double.MaxValue);
        double high = Max ?? Math.Max(all.Max(), Min ?? double.MinValue);
        high = high > low ? high : low + 1;
        double step = RoundStep((high - low) / WantedTicks);
        if (Ticks is null)
        {
            low = Min is null ? Math.Floor((low / step) + 1e-9) * step : low;
            high = Max is null ? Math.Ceiling((high / step) - 1e-9) * step : high;
        }

        IEnumerable<double> round = Arrays.Of((int)((high - low) / step) + 2, i => (Math.Floor(low / step) + i) * step);
        Axis fitted = this with { Min = low, Max = high };
        double[] shown = [.. (Ticks ?? round).Where(tick => fitted.Place(tick) is > -1e-6 and < 1 + 1e-6)];
        return fitted with { Ticks = shown };
    }

    /// <summary>On a fitted axis: 0 at its start and 1 at its end.</summary>
    public double Place(double value) => (value - Min!.Value) / (Max!.Value - Min.Value);

    private static double RoundStep(double rough)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        return decade * ((rough / decade) switch { < 1.5 => 1, < 3.5 => 2, < 7.5 => 5, _ => 10 });
    }
}
