using Hark.Core.Neural;
using Hark.Training.Augmentation;

namespace Hark.Training.Neural;

/// <summary>A dense layer, and where its weights, [input, output], and its biases lie among the parameters.</summary>
internal sealed record FloatLayer(int Inputs, int Outputs, Range Weights, Range Biases)
{
    public Matrix Forward { get; } = new();

    /// <summary>The transpose.</summary>
    public Matrix Backward { get; } = new();
}

/// <summary>A residual block, as the section "BNET" describes it. Its filter is [tap, channel].</summary>
internal sealed record FloatBlock(int Dilation, int Shift, Range Filter, FloatLayer Expand, FloatLayer Project);

/// <summary>A <see cref="SpeechNetwork"/> in floating point, with all its parameters in one array.</summary>
internal sealed class FloatNetwork
{
    public const int StepFrames = 3, Width = 192, Gates = 224, Taps = 7, EmbeddingSize = 48;

    /// <summary>The network hears 150 ms beyond the frames that it describes: the sum of the blocks' shifts.</summary>
    public const int DelaySteps = 5;

    // Together they reach back three seconds, which is how the network remembers the voice in front.
    private static readonly (int Dilation, int Shift)[] Reaches =
        [(1, 1), (1, 1), (1, 1), (2, 0), (1, 1), (3, 0), (1, 1), (4, 0), (2, 0), (1, 0)];

    private int _length;

    public FloatNetwork(int bands, int phones, Random random)
    {
        Outputs = new NetworkOutputs(StepFrames, 0, phones, EmbeddingSize);
        First = Layer(NetworkInput.Width(bands, StepFrames), Width);
        Blocks = Array.ConvertAll(Reaches, reach =>
            new FloatBlock(
                reach.Dilation, reach.Shift, Take(Taps * Width), Layer(Width, 2 * Gates), Layer(Gates, Width)));
        Last = Layer(Width, Outputs.Width);
        Layers = [First, .. Blocks.SelectMany(block => new[] { block.Expand, block.Project }), Last];
        Values = new float[_length];
        foreach (FloatLayer layer in Layers)
        {
            Randomize(
                layer.Weights, (layer.Inputs == Gates || layer == Last ? 0.4 : 1) / Math.Sqrt(layer.Inputs), random);
        }

        foreach (FloatBlock block in Blocks)
        {
            Randomize(block.Filter, 0.25, random);
            foreach (ref float own in Values.AsSpan(block.Filter).Slice(block.Shift * Width, Width))
            {
                own += 0.6f;
            }
        }
    }

    public NetworkOutputs Outputs { get; }

    public FloatLayer First { get; }

    public FloatBlock[] Blocks { get; }

    public FloatLayer Last { get; }

    public FloatLayer[] Layers { get; }

    public float[] Values { get; }

    /// <summary>Brings a layer's matrices up to date with <see cref="Values"/>.</summary>
    public void Refresh(FloatLayer layer, Span<float> scratch)
    {
        scratch = scratch[..(layer.Inputs * layer.Outputs)];
        Matrix.Transpose(Values.AsSpan(layer.Weights), layer.Outputs, scratch);
        layer.Forward.SetColumns(Values.AsSpan(layer.Weights), layer.Outputs);
        layer.Backward.SetColumns(scratch, layer.Inputs);
    }

    private Range Take(int count) => _length..(_length += count);

    private FloatLayer Layer(int inputs, int outputs) => new(inputs, outputs, Take(inputs * outputs), Take(outputs));

    private void Randomize(Range where, double deviation, Random random)
    {
        foreach (ref float value in Values.AsSpan(where))
        {
            value = (float)(deviation * random.NextGaussian());
        }
    }
}
