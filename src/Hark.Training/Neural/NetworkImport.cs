using System.Numerics.Tensors;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Core.Storage;
using Hark.Training.Models;

namespace Hark.Training.Neural;

/// <summary>Undoes a <see cref="NetworkExport"/>, so that training can go on from a finished model.</summary>
internal static class NetworkImport
{
    private const string OtherShape = "training cannot go on from a speech network of another shape";

    /// <summary>Sets the mean of some models, which makes sense only for rounds of the same training.</summary>
    public static void Restore(Model[] models, FloatNetwork network, StateMeans means, StateMap map)
    {
        static float[] Mean(float[][] rows)
        {
            float[] mean = new float[rows[0].Length];
            Array.ForEach(rows, row => TensorPrimitives.MultiplyAdd(row, 1f / rows.Length, mean, mean));
            return mean;
        }

        Mean(Array.ConvertAll(models, model => WeightsOf(model, network, means, map))).CopyTo(network.Values, 0);
        means.StartFrom(Mean(Array.ConvertAll(models, model => MeansOf(model, map))));
    }

    private static float[] MeansOf(Model model, StateMap map) =>
    [
        .. MixtureQuantizer.Restore(model.Acoustics.Mixtures).Codebooks.Take(map.PhoneOf.Length)
            .SelectMany(state => state.Gaussians[0][0].Mean),
    ];

    // They are read through the network, which is left holding them.
    private static float[] WeightsOf(Model model, FloatNetwork network, StateMeans means, StateMap map)
    {
        if (!model.File.Has(BlockNetwork.Tag))
        {
            throw new HarkException(model.File.Name, "it has no speech network that training could go on from.");
        }

        Read(model.File.Read(BlockNetwork.Tag), network);
        NetworkExport.AddRecognitionBiases(network.Values, -1, network, means, map);

        // No frame is labelled with a filler, but their outputs are copies of silence's.
        foreach (ushort filler in model.Acoustics.Phones.Fillers.Where(filler => filler != map.SilentPhone))
        {
            network.Values.AsSpan(network.Last.Biases)[network.Outputs.FirstPhone + filler] -= 10;
        }

        return [.. network.Values];
    }

    private static void Read(SectionReader section, FloatNetwork network)
    {
        void Expect(params int[] values) =>
            Array.ForEach(values, value => section.Require(section.Int() == value, OtherShape));

        void ReadLayer(FloatLayer layer)
        {
            Expect(layer.Outputs);
            ReadOnlySpan<float> scales = section.Table<float>(layer.Outputs).Span;
            section.Table<float>(layer.Outputs).Span.CopyTo(network.Values.AsSpan(layer.Biases));
            ReadOnlySpan<sbyte> stored = section.Table<sbyte>(layer.Inputs * layer.Outputs).Span;
            Span<float> weights = network.Values.AsSpan(layer.Weights);
            for (int at = 0; at < weights.Length; at++)
            {
                (int input, int output) = Math.DivRem(at, layer.Outputs);
                sbyte weight = stored[ByteProducts.WeightIndex(layer.Inputs, input, output)];
                weights[at] = weight * scales[output];
            }
        }

        Expect(FloatNetwork.StepFrames, FloatNetwork.EmbeddingSize);
        ReadLayer(network.First);
        Expect(network.Blocks.Length);
        foreach (FloatBlock block in network.Blocks)
        {
            Expect(FloatNetwork.Taps, block.Dilation, block.Shift);
            Span<float> filter = network.Values.AsSpan(block.Filter);
            section.Table<float>(filter.Length).Span.CopyTo(filter);
            ReadLayer(block.Expand);
            ReadLayer(block.Project);
        }

        ReadLayer(network.Last);
    }
}
