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
        FeatureOptions features = SphinxFeatures.Read(folder);
        var definition = new SphinxDefinition(Path.Combine(folder, "mdef"));
        Gaussian[][][] codebooks = ReadGaussians(folder, ref features);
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
        float[][][] weights = SphinxWeights.Read(folder, states, codebooks[0].Length, codebooks[0][0].Length);
        int[] order = [.. Enumerable.Range(0, states).OrderBy(CodebookOf)], renumbered = new int[states];
        for (int i = 0; i < states; i++)
        {
            renumbered[order[i]] = i;
        }

        var mixtures = new MixtureParameters([.. order.GroupBy(CodebookOf).Select(group =>
            new CodebookParameters(codebooks[group.Key], [.. group.Select(state => weights[state])]))]);
        bool holdsCepstra = features.Sphinx is null && codebooks[0][0][0].Mean.Length >= features.Cepstra;
        IEnumerable<float> phoneMeans =
            from unit in definition.WithoutContext
            from d in Enumerable.Range(0, features.Cepstra)
            select unit.States.Average(state =>
                codebooks[CodebookOf(state)][0].Select((g, i) => g.Mean[d] * weights[state][0][i]).Sum()
                / weights[state][0].Sum());
        return new SphinxModel(
            holdsCepstra ? features with { PhoneMeans = [.. phoneMeans] } : features,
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
    private static Gaussian[][][] ReadGaussians(string folder, ref FeatureOptions features)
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
        int dimensions = widths.Sum();
        if (dimensions < features.Dimensions && features.Sphinx is not null
            && File.Exists(Path.Combine(folder, "feature_transform")))
        {
            // Sphinx's trainer keeps the whole square matrix, of which the model uses the first rows.
            float[] rows = features.Sphinx.Matrix[..(dimensions * SphinxVariant.Blocks * features.Cepstra)];
            features = features with { Sphinx = features.Sphinx with { Matrix = rows } };
        }

        means.Require(
            dimensions == features.Dimensions, $"the streams do not add up to the {features.Dimensions} features");
        Both(codebooks * gaussians * dimensions, codebooks * gaussians * dimensions, "the number of values");
        return Arrays.Of(codebooks, _ => Arrays.Of(streams, s => Arrays.Of(gaussians, _ => new Gaussian(
            means.Floats(widths[s]), Array.ConvertAll(variances.Floats(widths[s]), v => Math.Max(v, VarianceFloor))))));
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
                float[] row = SphinxWeights.Normalized(file.Floats(states + 1));
                for (int to = from; to <= states; to++)
                {
                    topology[from + 1, to] = row[to];
                }
            }

            return topology;
        });
    }
}
