using System.Numerics;
using System.Runtime.InteropServices;
using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Neural;

/// <summary>Runs a speech network over a stream. Never allocates. Not thread-safe.</summary>
internal interface INetworkRunner
{
    /// <summary>Computes the next batch. Both spans hold a row for each of its steps.</summary>
    void Run(Span<float> inputs, Span<float> outputs);

    void Reset();
}

/// <summary>
/// The weights of a neural network that hears speech through noise and talk. It runs over steps of a few frames. Its
/// first layer reads a <see cref="NetworkInput"/> and starts a stream of values, to which each later part adds, and its
/// last layer gives logits. Immutable.
/// </summary>
internal abstract class SpeechNetwork(int bands, NetworkOutputs outputs)
{
    public const int MaxWidth = 256, MaxLag = 64;

    /// <summary>Steps computed together, so that each weight is fetched once for all of them.</summary>
    public const int BatchSteps = ByteProducts.Rows;

    /// <summary>A value of 1.0, as a 16-bit integer.</summary>
    public const int Unit = 512;

    /// <summary>The mel bands that it hears.</summary>
    public int Bands => bands;

    public NetworkOutputs Outputs => outputs;

    /// <summary>The outputs of a step describe the step this many before it.</summary>
    public int DelaySteps { get; protected init; }

    /// <summary>Of the noise mask, if it has one.</summary>
    public float LeastGain { get; protected init; }

    /// <summary>Whether the Gaussians score its embeddings, instead of the cepstra that it has masked.</summary>
    public bool GivesFeatures => Outputs.MaskBands == 0;

    /// <summary>The network of a model, or null when it has none.</summary>
    public static SpeechNetwork? Read(ModelFile file, int bands, int phones) =>
        file.Has(BlockNetwork.Tag) ? new BlockNetwork(file.Read(BlockNetwork.Tag), bands, phones)
        : file.Has(MaskingNetwork.Tag) ? new MaskingNetwork(file.Read(MaskingNetwork.Tag), bands, phones)
        : null;

    /// <summary>Whether stored parameters are numbers of a size that training gives.</summary>
    public static bool AreModest(ReadOnlySpan<float> parameters)
    {
        bool all = true;
        foreach (float parameter in parameters)
        {
            all &= Math.Abs(parameter) < 1e4;
        }

        return all;
    }

    /// <summary>To integers in <see cref="Unit"/>s, none below the least.</summary>
    public static void Quantize(Span<float> values, float least, Span<short> quantized)
    {
        Span<Vector<float>> from = Simd.Vectors(values);
        Span<Vector<short>> to = MemoryMarshal.Cast<short, Vector<short>>(quantized);
        Vector<float> low = new(least), high = new(short.MaxValue);
        for (int i = 0; i < to.Length; i++)
        {
            to[i] = Vector.Narrow(
                Vector.ConvertToInt32Native(Vector.ClampNative(from[2 * i] * Unit, low, high)),
                Vector.ConvertToInt32Native(Vector.ClampNative(from[(2 * i) + 1] * Unit, low, high)));
        }
    }

    /// <summary>A runner for one stream.</summary>
    /// <param name="vectorized">False runs the plain loops, which give the same bits.</param>
    public abstract INetworkRunner NewRunner(bool vectorized = true);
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
