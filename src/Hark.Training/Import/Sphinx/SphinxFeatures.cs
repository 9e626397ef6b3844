using System.Globalization;
using Hark.Core.Features;
using Hark.Core.Numerics;

namespace Hark.Training.Import.Sphinx;

/// <summary>
/// Reads <c>feat.params</c> and <c>feature_transform</c>, and refuses any setting that the front end would not honour.
/// </summary>
internal static class SphinxFeatures
{
    // The blocks of a SphinxVariant.
    private const int Statics = 0, Deltas = 1, DoubleDeltas = 2, LongDeltas = 3;

    // These are about Sphinx's search, its endpointer or its input files, or are told by the model's other files.
    private static readonly string[] Harmless =
    [
        "-model", "-dither", "-seed", "-remove_dc", "-remove_silence", "-input_endian", "-verbose", "-agcthresh",
        "-ceplen", "-lda", "-topn", "-topn_beam", "-ds", "-lw", "-wip", "-pip", "-silprob", "-fillprob", "-maxhmmpf",
        "-maxwpf", "-pl_window", "-bestpath", "-fwdflat", "-fwdtree", "-compallsen", "-warp_type", "-dictcase",
    ];

    public static FeatureOptions Read(string folder)
    {
        var settings = new SphinxSettings(Path.Combine(folder, "feat.params"));
        float rate = settings.Number("-samprate", 16000);
        int window = (int)Math.Round(rate * settings.Number("-wlen", 0.025625f)), size =
            (int)settings.Number("-nfft", 512);
        var options = new FeatureOptions
        {
            SampleRate = (int)rate,
            WindowSamples = window,
            HopSamples = (int)Math.Round(rate / settings.Number("-frate", 100)),
            FftSize = size == 0 ? (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)window) : size,
            PreEmphasis = settings.Number("-alpha", 0.97f),
            Filters = (int)settings.Number("-nfilt", 40),
            LowHz = settings.Number("-lowerf", 133.33334f),
            HighHz = settings.Number("-upperf", 6855.4976f),
            RemoveNoise = settings.Flag("-remove_noise", true),
            Cepstra = (int)settings.Number("-ncep", 13),
            Lifter = (int)settings.Number("-lifter", 0),
        };
        Check(options, settings);

        string transform = settings.Choice("-transform", "legacy", "dct", "htk");
        bool normalizesVariance = settings.Flag("-varnorm", false);
        float[] scales = Arrays.Of(options.Cepstra, c => Scale(transform, c, options.Filters));
        float[] prior = settings.Numbers("-cmninit");
        var variant = new SphinxVariant
        {
            HalvesFirstFilter = transform == "legacy",
            RoundsFilters = settings.Flag("-round_filters", true),
            HasUnitArea = settings.Flag("-unit_area", true),
            DoublesBandwidth = settings.Flag("-doublebw", false),
            RemovesMean = settings.Choice("-cmn", "live", "batch", "current", "prior", "none") != "none",
            NormalizesVariance = normalizesVariance,
            ControlsGain = settings.Choice("-agc", "none", "max", "emax") != "none",
            Matrix = Matrix(folder, settings, normalizesVariance ? Arrays.Of(scales.Length, _ => 1f) : scales),
        };
        settings.RefuseTheRest(name => Harmless.Contains(name) || name.StartsWith("-vad_", StringComparison.Ordinal)
            || name.EndsWith("beam", StringComparison.Ordinal));
        return Check(
            options with
            {
                MeanPrior =
                    prior.Length == options.Cepstra ? [.. prior.Zip(scales, (mean, scale) => mean / scale)] : [],
                Sphinx = IsPlain(variant, options.Cepstra) ? null : variant,
            },
            settings);
    }

    private static FeatureOptions Check(FeatureOptions options, SphinxSettings settings) =>
        options.Fault is null ? options : throw new HarkException(settings.Path, options.Fault + ".");

    private static bool IsPlain(SphinxVariant variant, int cepstra) =>
        variant == new SphinxVariant { Matrix = variant.Matrix }
        && variant.Matrix.SequenceEqual(Enumerable.Range(0, 3 * cepstra).SelectMany(d => Row(d, cepstra, 1)));

    /// <summary>A cepstrum of this transform over that of the orthonormal DCT.</summary>
    private static float Scale(string transform, int cepstrum, int filters) => transform switch
    {
        "legacy" => 1 / MathF.Sqrt(cepstrum == 0 ? filters : 2 * filters),
        "htk" when cepstrum == 0 => MathF.Sqrt(2),
        _ => 1,
    };

    private static float[] Row(int column, int cepstra, float weight) =>
        Arrays.Of(SphinxVariant.Blocks * cepstra, i => i == column ? weight : 0);

    /// <summary>
    /// Sphinx takes the feature type first, then the transform, and last cuts the result into streams.
    /// </summary>
    private static float[] Matrix(string folder, SphinxSettings settings, float[] scales)
    {
        int cepstra = scales.Length;
        int[] columns = settings.Take(
            "-feat", type => Columns(type, cepstra), "1s_c_d_dd, 1s_c_d_ld_dd, 1s_c_d, 1s_c, s3_1x39 or s2_4x")
            ?? Columns("1s_c_d_dd", cepstra)!;
        float[][] rows = Array.ConvertAll(columns, column => Row(column, cepstra, scales[column % cepstra]));
        int kept = (int)settings.Number("-ldadim", 0);
        if (Path.Combine(folder, "feature_transform") is var path && File.Exists(path))
        {
            rows = Transform(SphinxBinary.OpenParameters(path), rows, kept);
        }

        int[]? order =
            settings.Take("-svspec", text => Streams(text, rows.Length), "features such as 0-12/13-25/26-38");
        return [.. (order?.Select(d => rows[d]) ?? rows).SelectMany(row => row)];
    }

    /// <summary>Where each feature of a type lies among the blocks; null for an unknown type.</summary>
    private static int[]? Columns(string type, int cepstra)
    {
        int[] Whole(params int[] blocks) => [.. blocks.SelectMany(block => Enumerable.Range(block * cepstra, cepstra))];
        int[] Shape(params int[] blocks) => Array.FindAll(Whole(blocks), column => column % cepstra > 0);
        int[] power = [Statics * cepstra, Deltas * cepstra, DoubleDeltas * cepstra];
        return type switch
        {
            "1s_c_d_dd" => Whole(Statics, Deltas, DoubleDeltas),
            "1s_c_d_ld_dd" => Whole(Statics, Deltas, LongDeltas, DoubleDeltas),
            "1s_c_d" or "cep_dcep" => Whole(Statics, Deltas),
            "1s_c" or "cep" => Whole(Statics),
            "s3_1x39" or "1s_12c_12d_3p_12dd" => [.. Shape(Statics, Deltas), .. power, .. Shape(DoubleDeltas)],
            "s2_4x" => [.. Shape(Statics, Deltas, LongDeltas), .. power, .. Shape(DoubleDeltas)],
            _ => null,
        };
    }

    private static float[][] Transform(SphinxBinary file, float[][] rows, int kept)
    {
        int matrices = file.Int(1, 100, "the number of transforms");
        int outputs = file.Int(1, SphinxVariant.MaxDimensions, "the number of rows");
        int inputs = file.Int(rows.Length, rows.Length, "the number of features");
        file.Int(matrices * outputs * inputs, matrices * outputs * inputs, "the number of values");
        return Arrays.Of(kept > 0 ? Math.Min(kept, outputs) : outputs, _ =>
        {
            float[] weights = file.Floats(inputs);
            return Arrays.Of(rows[0].Length, column => weights.Select((weight, i) => weight * rows[i][column]).Sum());
        });
    }

    /// <summary>The features of "0-12/13,15-20" in order; null unless all exist.</summary>
    private static int[]? Streams(string text, int features)
    {
        List<int> order = [];
        foreach (string run in text.Split('/', ','))
        {
            int[] ends = Array.ConvertAll(
                run.Split('-'), end => int.TryParse(end, CultureInfo.InvariantCulture, out int d) ? d : -1);
            if (ends.Length > 2 || ends[0] < 0 || ends[^1] < ends[0] || ends[^1] >= features
                || order.Count > SphinxVariant.MaxDimensions)
            {
                return null;
            }

            order.AddRange(Enumerable.Range(ends[0], ends[^1] - ends[0] + 1));
        }

        return [.. order];
    }
}
