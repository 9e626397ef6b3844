using System.Numerics.Tensors;
using Hark.Core.Acoustics;
using Hark.Core.Features;
using Hark.Core.Neural;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Training.Alignment;
using Hark.Training.Corpora;
using Hark.Training.Models;

namespace Hark.Training.Neural;

/// <summary>Turns a trained network and its Gaussians into the sections that replace the teacher's own.</summary>
internal sealed class NetworkExport(FloatNetwork network, StateMeans means, StateMap map, PhoneSet phones)
{
    private const int Size = FloatNetwork.EmbeddingSize, BackgroundStates = 384, BackgroundSample = 20_000;

    // Verification wants to know how well a phone fits the sound, more than how common it was in training.
    private const float PriorPower = 0.5f;

    // A voice that may be the one in front is searched; verification decides whose it was.
    private const float SpeechLogOdds = 0.7f;

    // These were chosen on the development trials.
    private static readonly SearchOptions Search = new()
    {
        FrameStride = FloatNetwork.StepFrames,
        BackgroundStates = BackgroundStates,
        TalkPenalty = 4,
        WordPenalty = 3,

        // Silence has learned the noises too.
        NoisePenalty = SearchOptions.NoNoise,
    };

    public OrderedDictionary<string, ReadOnlyMemory<byte>> Sections(FeatureOptions features) => new()
    {
        [FeatureOptions.Tag] = features.Write(),
        [BlockNetwork.Tag] = Quantize(network, ForRecognition()),
        [MixtureTable.Tag] = MixtureQuantizer.Quantize(Gaussians()),
        [SearchOptions.Tag] = Search.Write(),
    };

    /// <summary>The section for a network with these parameters.</summary>
    public static ReadOnlyMemory<byte> Quantize(FloatNetwork network, float[] values)
    {
        SectionWriter section = new SectionWriter().Int(FloatNetwork.StepFrames).Int(Size);
        Write(section, network.First, values);
        section.Int(network.Blocks.Length);
        foreach (FloatBlock block in network.Blocks)
        {
            section.Int(FloatNetwork.Taps).Int(block.Dilation).Int(block.Shift).Table<float>(values[block.Filter]);
            Write(section, block.Expand, values);
            Write(section, block.Project, values);
        }

        Write(section, network.Last, values);
        return section.Bytes;
    }

    // Each output's weights get the scale that fits them into a byte.
    private static void Write(SectionWriter section, FloatLayer layer, float[] values)
    {
        (float[] matrix, float[] scales) = (values[layer.Weights], new float[layer.Outputs]);
        sbyte[] weights = new sbyte[matrix.Length];
        for (int output = 0; output < layer.Outputs; output++)
        {
            float[] column = Arrays.Of(layer.Inputs, input => matrix[(input * layer.Outputs) + output]);
            float unit = Math.Max(column.Max(Math.Abs), 1e-9f) / sbyte.MaxValue;
            scales[output] = unit;
            for (int input = 0; input < column.Length; input++)
            {
                weights[ByteProducts.WeightIndex(layer.Inputs, input, output)] =
                    (sbyte)MathF.Round(column[input] / unit);
            }
        }

        section.Int(layer.Outputs).Table<float>(scales).Table<float>(values[layer.Biases]).Table<sbyte>(weights);
    }

    /// <summary>Adds what recognition wants in the last layer's biases, times a factor.</summary>
    public static void AddRecognitionBiases(
        float[] values, float factor, FloatNetwork network, StateMeans means, StateMap map)
    {
        NetworkOutputs layout = network.Outputs;
        Span<float> biases = values.AsSpan(network.Last.Biases);
        for (int frame = 0; frame < layout.StepFrames; frame++)
        {
            biases[layout.Speech(frame)] += factor * SpeechLogOdds;
        }

        for (int phone = 0; phone < layout.Phones; phone++)
        {
            float share = map.StatesOf[phone].Sum(state => MathF.Exp(means.Priors.Logs[state]));
            biases[layout.FirstPhone + phone] -= factor * PriorPower * MathF.Log((share * layout.Phones) + 0.05f);
        }
    }

    private float[] ForRecognition()
    {
        (float[] values, NetworkOutputs layout) = ([.. network.Values], network.Outputs);
        AddRecognitionBiases(values, 1, network, means, map);

        // The biases follow the weights, as one more row.
        for (int row = network.Last.Weights.Start.Value; row < network.Last.Biases.End.Value; row += layout.Width)
        {
            // Every filler was labelled as silence, so each takes silence's output.
            Span<float> ofPhones = values.AsSpan(row + layout.FirstPhone, layout.Phones);
            foreach (ushort filler in phones.Fillers)
            {
                ofPhones[filler] = ofPhones[phones.Silence];
            }

            // A softmax ignores what its logits have in common, so that part drifts in training: far enough to crowd
            // the rest out of a weight's byte, and out of the range of the recognizer's exponential.
            TensorPrimitives.Subtract(ofPhones, TensorPrimitives.Average<float>(ofPhones), ofPhones);
        }

        return values;
    }

    private MixtureParameters Gaussians()
    {
        float[][] ofStates = Arrays.Of(map.PhoneOf.Length, state =>
            means.Values.AsSpan((map.PhoneOf[state] == map.SilentPhone ? map.Silence : state) * Size, Size).ToArray());
        float[] variance = Arrays.Of(Size, _ => 1f);
        return new([.. ofStates.Concat(Background(ofStates))
            .Select(mean => new CodebookParameters([[new Gaussian(mean, variance)]], [[[1f]]]))]);
    }

    // The centres of clusters of the states' means, in which each state counts by its share of the speech.
    private IEnumerable<float[]> Background(float[][] ofStates)
    {
        float[][] sample = [.. ofStates.Index().Where(state => state.Index != map.Silence).SelectMany(state =>
            Enumerable.Repeat(
                state.Item, (int)Math.Ceiling(BackgroundSample * Math.Exp(means.Priors.Logs[state.Index]))))];
        return VectorQuantizer.Train(sample, BackgroundStates, new Workers()).Codewords;
    }
}
