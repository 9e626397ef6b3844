using Hark.Core.Diagnostics;
using Hark.Core.Neural;

namespace Hark.Core.Features;

// The speech network's embeddings as features. They need no mean, and there is one for each step of a few frames.
internal sealed partial class FeatureReader
{
    /// <summary>The frames that share an embedding; zero when the features are cepstra.</summary>
    public int StepFrames { get; }

    public long StepOf(int frame) => _utterance.Serial(frame) / StepFrames;

    /// <summary>The embedding of a frame's step, valid until the next call. It depends on no later frame.</summary>
    public ReadOnlySpan<float> ReadStep(int frame)
    {
        using Probe.Scope timed = Probe.Time(Stage.Cepstra);
        Array.Clear(_features);
        AddEmbedding(frame, 1);
        return _features;
    }

    // The mean over a step's length draws a straight line from one step to the next, for times finer than a step.
    private float[] ReadBetweenSteps(int frame)
    {
        Array.Clear(_features);
        for (int i = 0; i < StepFrames; i++)
        {
            AddEmbedding(Math.Clamp(frame + i - (StepFrames / 2), 0, _utterance.Count - 1), 1f / StepFrames);
        }

        return _features;
    }

    private void AddEmbedding(int frame, float share)
    {
        ReadOnlySpan<short> embedding = _utterance.Embedding(frame);
        for (int i = 0; i < _features.Length; i++)
        {
            _features[i] += embedding[i] * (share / SpeechNetwork.Unit);
        }
    }
}
