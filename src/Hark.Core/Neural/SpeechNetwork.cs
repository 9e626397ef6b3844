using Hark.Core.Storage;

namespace Hark.Core.Neural;

// The section "SNET": a stack of causal convolutions over steps of two frames. The first layer reads NetworkInput.
// Each hidden layer adds to a running sum, and each later layer reads that sum's positive part.
//
//   i32          delay: the outputs of a step describe the step this many before it
//   f32          the least gain of the noise mask
//   i32 L, then L times:
//     i32 lag; i32 outputs, a multiple of 16
//     table f32[outputs], twice   the worth of a unit of each output's sum, then the biases
//     table i8[2 * inputs * outputs]   [16 outputs, this step or the lagged one, pair of inputs, output, 2]
//
// The last layer gives logits: for each of the two frames, the amplitude mask of each band; then for each frame,
// speech; then each phone; then padding. After them comes the embedding that StateEmbeddings weighs.
//
// Invariant: a layer has at most 256 inputs, so a sum is under 2 * 256 * 32767 * 128 < 2^31.

/// <summary>The weights of the network that masks noise, detects speech and tells phones apart. Immutable.</summary>
internal sealed class SpeechNetwork
{
    public const string Tag = "SNET";
    public const int MaxWidth = 256, MaxLag = 64;

    public SpeechNetwork(SectionReader section, int bands, int phones)
    {
        Outputs = new NetworkOutputs(bands, phones);
        DelaySteps = section.Int(0, MaxLag);
        LeastGain = section.Float(1e-6f, 1);
        Layers = new DenseLayer[section.Int(2, 32)];
        for (int i = 0, inputs = NetworkInput.Width(bands); i < Layers.Length; inputs = Layers[i++].Outputs)
        {
            Layers[i] = new DenseLayer(section, inputs);
            section.Require(
                Layers[i].Outputs == (i == Layers.Length - 1 ? Outputs.Width : Layers[0].Outputs),
                "the layers do not fit together");
        }
    }

    public NetworkOutputs Outputs { get; }

    public int DelaySteps { get; }

    public float LeastGain { get; }

    public DenseLayer[] Layers { get; }
}

/// <summary>Where each of the speech network's outputs lies in a row.</summary>
internal readonly record struct NetworkOutputs(int Bands, int Phones)
{
    public int FirstPhone => Speech(NetworkInput.StepFrames);

    public int EmbeddingStart => (FirstPhone + Phones + 31) / 32 * 32;

    public int Width => EmbeddingStart + StateEmbeddings.EmbeddingSize;

    public int FirstMask(int frameInStep) => frameInStep * Bands;

    public int Speech(int frameInStep) => FirstMask(NetworkInput.StepFrames) + frameInStep;
}
