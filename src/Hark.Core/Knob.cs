namespace Hark.Core;

internal static class Knob
{
    public static float Get(string name, float fallback) =>
        Environment.GetEnvironmentVariable("K_" + name) is { } v ? float.Parse(v, System.Globalization.CultureInfo.InvariantCulture) : fallback;
}
