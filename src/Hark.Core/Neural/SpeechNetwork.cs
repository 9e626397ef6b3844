using Hark.Core.Storage;

namespace Hark.Core.Neural;

// A speech network runs over steps of a few frames. Its first layer reads NetworkInput and starts a stream of values,
// to which each later part adds. Its last layer gives logits, as NetworkOutputs lays them out. A dense layer is:
//
//   i32 lag; i32 outputs, a multiple of 16
//   table f32[outputs], twice   the worth of a unit of each output's sum, then the biases
//   table i8[]                  [16 outputs, this step or the lagged one, pair of inputs, output, 2]; no lag, one step
//
// The section "BNET" is a network of residual blocks, whose embeddings are the features that the Gaussians score. Its
// last layer reads the stream normalized.
//
//   i32 frames in a step; i32 the size of an embedding, a multiple of 16
//   the first layer
//   i32 B, then B times: i32 taps; i32 dilation; i32 shift; table f32[taps * width]; the two layers of a ResidualBlock
//   the last layer
//
// The section "SNET" is a network of causal convolutions over steps of two frames, which masks noise for Gaussians of
// cepstra. Each layer but the first reads the stream's positive part.
//
//   i32 delay: the outputs of a step describe the step this many before it
//   f32 the least gain of the noise mask
//   i32 L, then L layers
//
// Invariant: a layer has at most 256 inputs, so a sum is under 2 * 256 * 32767 * 128 < 2^31.

/// <summary>The weights of the neural network that hears speech through noise and talk. Immutable.</summary>
internal sealed class SpeechNetwork
{
    public const string BlocksTag = "BNET", MaskingTag = "SNET";
    public const int MaxWidth = 256, MaxLag = 64;

    private SpeechNetwork(NetworkOutputs outputs, int inputs, DenseLayer[] layers, ResidualBlock[] blocks, int delay) =>
        (Outputs, Bands, Layers, Blocks, DelaySteps) = (outputs, inputs, layers, blocks, delay);

    /// <summary>The mel bands that it hears.</summary>
    public int Bands { get; }

    public NetworkOutputs Outputs { get; }

    public int DelaySteps { get; }

    public float LeastGain { get; private init; }

    /// <summary>The first layer, the convolutions if there are any, and the last.</summary>
    public DenseLayer[] Layers { get; }

    /// <summary>They come before the last layer.</summary>
    public ResidualBlock[] Blocks { get; }

    /// <summary>Whether the Gaussians score its embeddings, instead of the cepstra that it has masked.</summary>
    public bool GivesFeatures => Outputs.MaskBands == 0;

    /// <summary>The network of a model, or null when it has none.</summary>
    public static SpeechNetwork? Read(ModelFile file, int bands, int phones) =>
        file.Has(BlocksTag) ? ReadBlocks(file.Read(BlocksTag), bands, phones)
        : file.Has(MaskingTag) ? ReadMasking(file.Read(MaskingTag), bands, phones)
        : null;

    public static SpeechNetwork ReadBlocks(SectionReader section, int bands, int phones)
    {
        var outputs = new NetworkOutputs(section.Int(1, 4), 0, phones, section.Int(16, 64));
        var first = new DenseLayer(section, NetworkInput.Width(bands, outputs.StepFrames));
        var blocks = new ResidualBlock[section.Int(1, 32)];
        for (int i = 0; i < blocks.Length; i++)
        {
            blocks[i] = new ResidualBlock(section, first.Outputs);
        }

        var last = new DenseLayer(section, first.Outputs);
        int delay = blocks.Sum(block => block.Shift);
        section.Require(last.Outputs == outputs.Width && delay <= MaxLag, "the layers do not fit together");
        return new SpeechNetwork(outputs, bands, [first, last], blocks, delay);
    }

    private static SpeechNetwork ReadMasking(SectionReader section, int bands, int phones)
    {
        var outputs = new NetworkOutputs(2, bands, phones, StateEmbeddings.EmbeddingSize);
        (int delay, float leastGain) = (section.Int(0, MaxLag), section.Float(1e-6f, 1));
        var layers = new DenseLayer[section.Int(2, 32)];
        for (int i = 0, inputs = NetworkInput.Width(bands, 2); i < layers.Length; inputs = layers[i++].Outputs)
        {
            layers[i] = new DenseLayer(section, inputs);
            section.Require(
                layers[i].Outputs == (i == layers.Length - 1 ? outputs.Width : layers[0].Outputs),
                "the layers do not fit together");
        }

        return new SpeechNetwork(outputs, bands, layers, [], delay) { LeastGain = leastGain };
    }
}

/// <summary>
/// Where each of the speech network's outputs lies in a row: for each frame of the step, the amplitude mask of each
/// band, if it masks; for each frame, speech; each phone; if it does not mask, whether the frames that it has looked
/// ahead to hold speech; padding; and the embedding.
/// </summary>
internal readonly record struct NetworkOutputs(int StepFrames, int MaskBands, int Phones, int EmbeddingSize)
{
    public int FirstPhone => Speech(StepFrames);

    public int SpeechAhead => FirstPhone + Phones;

    public int EmbeddingStart => MaskBands > 0 ? (SpeechAhead + 31) / 32 * 32 : (SpeechAhead + 16) / 16 * 16;

    public int Width => EmbeddingStart + EmbeddingSize;

    public int FirstMask(int frameInStep) => frameInStep * MaskBands;

    public int Speech(int frameInStep) => FirstMask(StepFrames) + frameInStep;
}
