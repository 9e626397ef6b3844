using System.Globalization;
using System.Text;
using Hark.Core.Numerics;

namespace Hark.Training.Import.Sphinx;

/// <summary>Reads mixture weights, as [state][stream][Gaussian], from either of the files that may hold them.</summary>
internal static class SphinxWeights
{
    public static float[][][] Read(string folder, int states, int streams, int gaussians)
    {
        string plain = Path.Combine(folder, "mixture_weights");
        if (!File.Exists(plain))
        {
            return ReadDump(new SphinxBinary(Path.Combine(folder, "sendump")), states, streams, gaussians);
        }

        var counts = SphinxBinary.OpenParameters(plain);
        Array.ForEach(
            [states, streams, gaussians, states * streams * gaussians], size => counts.Int(size, size, "a size"));
        return Arrays.Of(states, _ => Arrays.Of(streams, _ => Normalized(counts.Floats(gaussians))));
    }

    public static float[] Normalized(float[] counts)
    {
        float total = Math.Max(counts.Sum(count => Math.Max(count, 0)), float.Epsilon);
        return Array.ConvertAll(counts, count => Math.Max(count, 0) / total);
    }

    /// <summary>A weight is a byte of its logarithm, or half a byte that picks one of 16 such bytes.</summary>
    private static float[][][] ReadDump(SphinxBinary dump, int states, int streams, int gaussians)
    {
        dump.TellByteOrder(first => first is > 0 and < 1000);
        var header = new Dictionary<string, double>();
        for (int length; (length = dump.Int()) != 0;)
        {
            if (Encoding.ASCII.GetString(dump.Take(length)).TrimEnd('\0').Split(' ') is [var name, var text]
                && double.TryParse(text, CultureInfo.InvariantCulture, out double value))
            {
                header[name] = value;
            }
        }

        bool isClustered = header.GetValueOrDefault("cluster_count") > 0;
        int perByte = header.GetValueOrDefault("cluster_bits", 8) == 4 ? 2 : 1, rowBytes =
            (states + perByte - 1) / perByte;
        dump.Require(
            header.GetValueOrDefault("cluster_count") is 0 or 15 or 16 && isClustered == (perByte == 2),
            "weights must be bytes, or 4 bits for 15 or 16 clusters");
        dump.Require(
            header.GetValueOrDefault("model_count", states) == states
                && header.GetValueOrDefault("mixture_count", gaussians) == gaussians,
            "the weights are for another number of states or Gaussians");
        if (!isClustered)
        {
            dump.Int(gaussians, gaussians, "the number of Gaussians in a codebook");
            rowBytes = dump.Int(states, states + 3, "the number of tied states");
        }

        byte[] clusters = dump.Take(isClustered ? 16 : 0).ToArray();
        byte[] rows = dump.Take((long)streams * gaussians * rowBytes).ToArray();

        // A step is 1,024 powers of Sphinx's log base.
        float[] weightOfStep = Arrays.Of(256, step => (float)Math.Pow(1.0001, -1024.0 * step));
        return Arrays.Of(states, state => Arrays.Of(streams, s => Arrays.Of(gaussians, g =>
        {
            byte stored = rows[(((s * gaussians) + g) * rowBytes) + (state / perByte)];
            return weightOfStep[isClustered ? clusters[state % 2 == 0 ? stored & 15 : stored >> 4] : stored];
        })));
    }
}
