using System.Globalization;
using System.Text;
using Hark.Core.Features;
using Hark.IO.Text;

namespace Hark.Training.Import.Sphinx;

/// <summary>Reads <c>feat.params</c>, and refuses any setting that the front end would not honour.</summary>
internal static class SphinxFeatures
{
    private const int MaxBytes = 1 << 20;

    public static FeatureOptions Read(string path)
    {
        var settings = new Dictionary<string, (string Value, int Line)>();

        // Settings are ASCII, so the code page of a comment does not matter.
        string file = TextFile.Read(path, Encoding.Latin1, MaxBytes).ToLowerInvariant();
        foreach ((string text, int line) in TextFile.Lines(file))
        {
            if (text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [['-', ..] name, var value])
            {
                settings[name] = (value, line);
            }
            else if (!text.TrimStart().StartsWith('#'))
            {
                throw new HarkException(path, "expected a setting such as \"-nfilt 25\".", line);
            }
        }

        float Number(string name, float fallback) => settings.Remove(name, out (string Value, int Line) given)
            ? Parse(given.Value, path, given.Line)
            : fallback;

        string Choice(string name, string fallback, params string[] supported)
        {
            (string value, int line) = settings.Remove(name, out (string, int) given) ? given : (fallback, 0);
            return supported.Contains(value)
                ? value
                : throw new HarkException(
                    path, $"\"{name} {value}\" is not supported; Hark reads {string.Join(" or ", supported)}.", line);
        }

        Choice("-transform", "legacy", "dct");
        Choice("-feat", "1s_c_d_dd", "1s_c_d_dd");
        Choice("-agc", "none", "none");
        Choice("-varnorm", "no", "no");
        Choice("-cmn", "live", "batch", "current", "live", "prior");
        Choice("-model", "ptm", "ptm", "semi", "cont");
        Choice("-svspec", "0-38", "0-38", "0-12/13-25/26-38");
        Choice("-round_filters", "yes", "yes");
        Choice("-unit_area", "yes", "yes");
        Choice("-remove_dc", "no", "no", "yes");
        Choice("-dither", "no", "no", "yes");
        float rate = Number("-samprate", 16000);
        int cepstra = (int)Number("-ncep", 13);
        float[] prior = settings.Remove("-cmninit", out (string Value, int Line) means)
            ? [.. means.Value.Split(',').Select(value => Parse(value, path, means.Line))]
            : [];
        var options = new FeatureOptions
        {
            SampleRate = (int)rate,
            WindowSamples = (int)Math.Round(rate * Number("-wlen", 0.025625f)),
            HopSamples = (int)Math.Round(rate / Number("-frate", 100)),
            FftSize = (int)Number("-nfft", 512),
            PreEmphasis = Number("-alpha", 0.97f),
            Filters = (int)Number("-nfilt", 40),
            LowHz = Number("-lowerf", 133.33334f),
            HighHz = Number("-upperf", 6855.4976f),
            RemoveNoise = Choice("-remove_noise", "yes", "yes", "no") == "yes",
            Cepstra = cepstra,
            Lifter = (int)Number("-lifter", 0),
            MeanPrior = prior.Length == cepstra ? prior : [],
        };
        if (settings.FirstOrDefault() is { Key: { } unknown, Value.Line: int at })
        {
            throw new HarkException(path, $"the setting \"{unknown}\" is not supported.", at);
        }

        return options.Fault is null ? options : throw new HarkException(path, options.Fault + ".");
    }

    private static float Parse(string text, string path, int line) =>
        float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out float value) && float.IsFinite(value)
            ? value
            : throw new HarkException(path, $"\"{text}\" is not a number.", line);
}
