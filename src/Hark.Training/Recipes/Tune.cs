namespace Hark.Training;

internal static class Tune
{
    public static float Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } v
            ? float.Parse(v, System.Globalization.CultureInfo.InvariantCulture)
            : (float)fallback;
}
