using System.Text;
using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Training.Models;

namespace Hark.Training.Import.Sphinx;

/// <summary>
/// A CMU Sphinx acoustic model, read from its folder: phonetically tied, semi-continuous or continuous.
/// </summary>
internal sealed record SphinxModel(FeatureOptions Features, MixtureParameters Mixtures, PhoneSetWriter Phones)
{
    // Training leaves a few Gaussians with no variance at all. Sphinx floors them at this.
    private const float VarianceFloor = 1e-4f;

    public static SphinxModel Read(string folder)
    {
        FeatureOptions features = SphinxFeatures.Read(Path.Combine(folder, "feat.params"));
        var definition = new SphinxDefinition(Path.Combine(folder, "mdef"));
        if (File.Exists(Path.Combine(folder, "feature_transform")))
        {
            throw new HarkException(
                Path.Combine(folder, "feature_transform"), "models with a feature transform are not supported.");
        }

        Gaussian[][][] codebooks = ReadGaussians(folder, features.Dimensions);
        int states = definition.PhoneOfState.Length;
        int CodebookOf(int state) => codebooks.Length switch
        {
            1 => 0,
            _ when codebooks.Length == states => state,
            _ when codebooks.Length == definition.Names.Length => definition.PhoneOfState[state],
            _ => throw new HarkException(
                Path.Combine(folder, "means"), "the codebooks match neither the phones nor the states."),
        };

        // Hark numbers the states of a codebook together.
        float[][][] weights = ReadWeights(folder, states, codebooks[0].Length, codebooks[0][0].Length);
        int[] order = [.. Enumerable.Range(0, states).OrderBy(CodebookOf)], renumbered = new int[states];
        for (int i = 0; i < states; i++)
        {
            renumbered[order[i]] = i;
        }

        var mixtures = new MixtureParameters([.. order.GroupBy(CodebookOf).Select(group =>
            new CodebookParameters(codebooks[group.Key], [.. group.Select(state => weights[state])]))]);
        IEnumerable<float> phoneMeans =
            from unit in definition.WithoutContext
            from d in Enumerable.Range(0, features.Cepstra)
            select unit.States.Average(state =>
                codebooks[CodebookOf(state)][0].Select((g, i) => g.Mean[d] * weights[state][0][i]).Sum()
                / weights[state][0].Sum());
        return new SphinxModel(
            features with { PhoneMeans = [.. phoneMeans] },
            mixtures,
            DescribePhones(definition, ReadTopologies(folder, definition), renumbered));
    }

    /// <summary>The acoustic sections of a model file.</summary>
    public OrderedDictionary<string, ReadOnlyMemory<byte>> ToSections() => new()
    {
        [FeatureOptions.Tag] = Features.Write(),
        [PhoneSet.Tag] = Phones.Write(),
        [MixtureTable.Tag] = MixtureQuantizer.Quantize(Mixtures),
        [SearchOptions.Tag] = new SearchOptions().Write(),
    };

    private static PhoneSetWriter DescribePhones(SphinxDefinition definition, double[][,] topologies, int[] renumbered)
    {
        int[] fillers = [definition.Silence, .. definition.Noises];
        int[] phoneOfClass = [definition.Silence, .. Enumerable.Range(0, definition.Names.Length).Except(fillers)];
        int[] classes =
            [.. definition.Names.Select((_, phone) => Math.Max(Array.IndexOf(phoneOfClass, phone), PhoneSet.Pause))];
        return new PhoneSetWriter
        {
            Names = definition.Names,
            Fillers = fillers,
            AsLeft = classes,
            AsRight = classes,
            Topologies = topologies,
            Choose = (phone, left, right, position) =>
            {
                Unit unit = definition.Nearest(phone, phoneOfClass[left], phoneOfClass[right], position);
                return unit with { States = Array.ConvertAll(unit.States, state => renumbered[state]) };
            },
        };
    }

    // [codebook][stream][Gaussian]
    private static Gaussian[][][] ReadGaussians(string folder, int dimensions)
    {
        var means = SphinxBinary.OpenParameters(Path.Combine(folder, "means"));
        var variances = SphinxBinary.OpenParameters(Path.Combine(folder, "variances"));
        int Both(int min, int max, string what)
        {
            int value = means.Int(min, max, what);
            return variances.Int(value, value, what);
        }

        int codebooks = Both(1, MixtureTable.MaxStates, "the number of codebooks");
        int streams = Both(1, MixtureTable.MaxStreams, "the number of streams");
        int gaussians = Both(1, MixtureTable.MaxCodebookGaussians, "the number of Gaussians in a codebook");
        int[] widths = Arrays.Of(streams, _ => Both(1, MixtureTable.MaxStreamWidth, "the width of a stream"));
        means.Require(widths.Sum() == dimensions, $"the streams do not add up to the {dimensions} features");
        means.Require(3 * widths[0] >= dimensions, "the first stream does not hold the cepstra");
        Both(codebooks * gaussians * dimensions, codebooks * gaussians * dimensions, "the number of values");
        return Arrays.Of(codebooks, _ => Arrays.Of(streams, s => Arrays.Of(gaussians, _ => new Gaussian(
            means.Floats(widths[s]), Array.ConvertAll(variances.Floats(widths[s]), v => Math.Max(v, VarianceFloor))))));
    }

    // [state][stream][Gaussian]
    private static float[][][] ReadWeights(string folder, int states, int streams, int gaussians)
    {
        string plain = Path.Combine(folder, "mixture_weights");
        if (File.Exists(plain))
        {
            var counts = SphinxBinary.OpenParameters(plain);
            Array.ForEach(
                [states, streams, gaussians, states * streams * gaussians], size => counts.Int(size, size, "a size"));
            return Arrays.Of(states, _ => Arrays.Of(streams, _ => Normalized(counts.Floats(gaussians))));
        }

        var dump = new SphinxBinary(Path.Combine(folder, "sendump"));
        for (int length; (length = dump.Int()) != 0;)
        {
            string line = Encoding.ASCII.GetString(dump.Take(length)).TrimEnd('\0');
            dump.Require(
                line is "cluster_count 0" || !line.StartsWith("cluster_count", StringComparison.Ordinal),
                "clustered weights are not supported");
        }

        dump.Int(gaussians, gaussians, "the number of Gaussians in a codebook");
        dump.Int(states, states, "the number of tied states");
        byte[] steps = dump.Take((long)streams * gaussians * states).ToArray();

        // A step is 1,024 powers of Sphinx's log base.
        float[] weightOfStep = Arrays.Of(256, step => (float)Math.Pow(1.0001, -1024.0 * step));
        return Arrays.Of(states, state => Arrays.Of(streams, s => Arrays.Of(gaussians, g =>
            weightOfStep[steps[(((s * gaussians) + g) * states) + state]])));
    }

    private static double[][,] ReadTopologies(string folder, SphinxDefinition definition)
    {
        var file = SphinxBinary.OpenParameters(Path.Combine(folder, "transition_matrices"));
        int count = definition.Topologies, states = definition.UnitStates;
        Array.ForEach(
            [count, states, states + 1, count * states * (states + 1)], size => file.Int(size, size, "a size"));
        return Arrays.Of(count, _ =>
        {
            double[,] topology = new double[states + 1, states + 1];
            topology[0, 0] = 1;
            for (int from = 0; from < states; from++)
            {
                float[] row = Normalized(file.Floats(states + 1));
                for (int to = from; to <= states; to++)
                {
                    topology[from + 1, to] = row[to];
                }
            }

            return topology;
        });
    }

    private static float[] Normalized(float[] counts)
    {
        float total = Math.Max(counts.Sum(count => Math.Max(count, 0)), float.Epsilon);
        return Array.ConvertAll(counts, count => Math.Max(count, 0) / total);
    }
}
