using System.Globalization;
using System.Numerics;
using System.Text;
using Hark.Core.Features;
using Hark.Grammars.Formats.Yaml;
using Hark.IO.Text;

namespace Hark.Training.Import.Htk;

/// <summary>
/// An HTK configuration: lines of <c>NAME = value</c>, or the YAML in which Prosodylab-Aligner keeps them. Like HTK, it
/// ignores names that it does not know; but it refuses HTK's settings that the front end would not honour.
/// </summary>
internal sealed class HtkConfig
{
    private const double TicksPerSecond = 1e7;
    private const int MaxBytes = 1 << 20;

    private static readonly string[] Modules = ["HPARM", "HWAVE", "HNET", "HCOPY", "HVITE", "HSIGP"];
    private static readonly string[] UnsupportedFlags = ["SIMPLEDIFFS", "V1COMPAT", "DOUBLEFFT"];
    private static readonly string[] UnsupportedFiles = ["MATTRANFN", "VARSCALEDIR", "VARSCALEFN", "VQTABLE"];

    private readonly Dictionary<string, (string Value, int Line)> _settings = [];
    private readonly string _path;

    public HtkConfig(string path)
    {
        _path = path;

        // Settings are ASCII, so the code page of a comment does not matter.
        string text = TextFile.Read(path, Encoding.Latin1, MaxBytes);
        if (Path.GetExtension(path).ToUpperInvariant() is ".YAML" or ".YML")
        {
            ReadYaml(YamlReader.Read(text, path).AsMap("The configuration"));
        }
        else
        {
            ReadLines(text);
        }
    }

    /// <summary>Whether contexts reach across words, when the configuration says.</summary>
    public bool? CrossWord => _settings.ContainsKey("ALLOWXWRDEXP") ? Flag("ALLOWXWRDEXP", false) : null;

    /// <summary>The features of a model.</summary>
    /// <param name="kind">
    /// The model's kind. A configuration for HCopy often leaves deltas and means to later tools.
    /// </param>
    /// <param name="sampleRate">The rate of the training audio, when the user gives it.</param>
    public FeatureOptions Features(HtkKind kind, int? sampleRate)
    {
        RefuseUnsupported(kind);
        int rate = sampleRate
            ?? (int)Math.Round(Number("SAMPLERATE", TicksPerSecond / Number("SOURCERATE", 625, 1, 1e5), 1, 1e7));

        // HTK rounds down. The little extra keeps 25 ms at 16 kHz from becoming 399 samples.
        int Samples(string name, double ticks) => (int)((Number(name, ticks, 1, 1e7) * rate / TicksPerSecond) + 1e-6);
        int window = Samples("WINDOWSIZE", 256_000);
        double highHz = Number("HIFREQ", -1, -1e6, 1e6);
        var options = new FeatureOptions
        {
            SampleRate = rate,
            WindowSamples = window,
            HopSamples = Samples("TARGETRATE", 100_000),
            FftSize = (int)BitOperations.RoundUpToPowerOf2((uint)window),
            PreEmphasis = (float)Number("PREEMCOEF", 0.97, 0, 1),
            RemoveOffset = Flag("ZMEANSOURCE", false),
            Filters =
                (int)Number("NUMCHANS", 20, 8, FeatureOptions.MaxFilters - 1) + (kind.HasFlag(HtkKind.Energy) ? 1 : 0),
            LowHz = (float)Math.Max(Number("LOFREQ", -1, -1e6, 1e6), 0),
            HighHz = highHz < 0 ? rate / 2f : (float)highHz,
            RemoveNoise = false,
            Cepstra = (int)Number("NUMCEPS", 12, 1, 31) + 1,
            Lifter = (int)Number("CEPLIFTER", 22, 0, 100),
            Htk = new HtkFeatures(kind)
            {
                UsePower = Flag("USEPOWER", false),
                UseHamming = Flag("USEHAMMING", true),
                RawEnergy = Flag("RAWENERGY", true),
                NormalizeEnergy = Flag("ENORMALISE", true),
                EnergyScale = (float)Number("ESCALE", 0.1, 0.001, 1000),
                SilenceFloorDb = (float)Number("SILFLOOR", 50, 0, 1000),
                DeltaFrames = (int)Number("DELTAWINDOW", 2, 1, HtkFeatures.MaxDeltaFrames),
                AccelerationFrames = (int)Number("ACCWINDOW", 2, 1, HtkFeatures.MaxDeltaFrames),
            },
        };
        return options.Fault is null ? options : throw new HarkException(_path, options.Fault + ".");
    }

    /// <summary>An error at the line of a setting.</summary>
    public HarkException Error(string name, string cause) => new(_path, cause, _settings.GetValueOrDefault(name).Line);

    private void RefuseUnsupported(HtkKind modelKind)
    {
        if (!_settings.TryGetValue("TARGETKIND", out (string Value, int Line) target))
        {
            throw new HarkException(_path, "there is no TARGETKIND, so this does not configure features.");
        }

        HtkKind kind = HtkKinds.Parse(target.Value)
            ?? throw Error("TARGETKIND", $"\"{target.Value}\" is not a feature kind.");
        kind = HtkKinds.Supported(kind, _path, target.Line);
        if ((modelKind & ~kind & (HtkKind.C0 | HtkKind.Energy)) != 0)
        {
            throw Error(
                "TARGETKIND",
                $"the features are {HtkKinds.Name(kind)}, but the model is for {HtkKinds.Name(modelKind)}.");
        }

        string? unsupported = Array.Find(UnsupportedFlags, name => Flag(name, false))
            ?? Array.Find(UnsupportedFiles, _settings.ContainsKey)
            ?? (Number("WARPFREQ", 1, 0, 100) == 1 ? null : "WARPFREQ");
        if (unsupported is not null)
        {
            throw Error(unsupported, $"the setting {unsupported} is not supported.");
        }
    }

    private void ReadLines(string text)
    {
        foreach ((string whole, int line) in TextFile.Lines(text))
        {
            string setting = whole.Split('#')[0].Trim();
            if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, [_, ..] value])
            {
                string[] parts = name.ToUpperInvariant().Split(':', StringSplitOptions.TrimEntries);
                if (parts.Length == 1 || Modules.Contains(parts[0]))
                {
                    _settings[parts[^1]] = (value.Trim('"', '\''), line);
                }
            }
            else if (setting.Length > 0)
            {
                throw new HarkException(_path, "expected a setting such as \"NUMCHANS = 26\".", line);
            }
        }
    }

    private void ReadYaml(YamlMap root)
    {
        foreach (YamlEntry entry
            in root.Entries.Values.Concat(root["HCopy"]?.AsMap("HCopy").Entries.Values.ToArray() ?? []))
        {
            if (entry.Value is YamlScalar value)
            {
                _settings[entry.Key.Text.ToUpperInvariant()] = (value.Text, value.Place.Line);
            }
        }
    }

    private double Number(string name, double fallback, double min, double max) =>
        !_settings.TryGetValue(name, out (string Value, int) given) ? fallback
        : double.TryParse(given.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value >= min && value <= max
            ? value
            : throw Error(
                name,
                FormattableString.Invariant($"{name} must be a number from {min} to {max}, not \"{given.Value}\"."));

    private bool Flag(string name, bool fallback) => _settings.GetValueOrDefault(name).Value?.ToUpperInvariant() switch
    {
        null => fallback,
        "T" or "TRUE" => true,
        "F" or "FALSE" => false,
        _ => throw Error(name, $"{name} must be T or F."),
    };
}
