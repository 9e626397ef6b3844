using System.Numerics.Tensors;
using Hark.Core;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>
/// Finds recordings in which the reader added or changed a word. Among the trials they would be near misses that count
/// as commands, and would teach the verifier to let such things pass. One for each thread.
/// </summary>
internal sealed class TranscriptCheck(AcousticModel model, StateMap map)
{
    private const float SurelySpeech = 0.95f;

    // Of speech outside the words; and in nats, of a word's phones above the best ones, summed over its frames.
    private const int MostStrayFrames = 14, MostMisfit = 110;

    private readonly FeatureExtractor _extractor = new(model.Features, model.NewDetector());

    /// <summary>The speech that says what its transcript does. Only a model with a speech network can tell.</summary>
    public static LabelledSpeech[] Faithful(AcousticModel model, LabelledSpeech[] speech, Workers workers)
    {
        if (model.Network is null)
        {
            return speech;
        }

        var map = StateMap.Of(model);
        bool[] passed = workers.Map(
            speech.Length,
            workers.Equip(() => new TranscriptCheck(model, map)),
            (check, i) => Workers.Attempt(() => check.Passes(speech[i])).Result);
        return [.. speech.Where((_, i) => passed[i])];
    }

    private bool Passes(LabelledSpeech speech)
    {
        _extractor.Hear(Array.ConvertAll(speech.Samples, sample => sample / 2f), model.Features.SampleRate);
        (Utterance heard, ushort[] states) = (_extractor.Utterance, speech.Labels.States);
        (int[] misfits, int stray) = (new int[states.Length], 0);
        for (int frame = 0; frame < heard.Count && heard.Time(frame) < states.Length; frame++)
        {
            ushort state = states[heard.Time(frame)];
            ReadOnlySpan<byte> costs = heard.PhoneCosts(frame);
            misfits[heard.Time(frame)] = costs[map.PhoneOf[state]] - TensorPrimitives.Min(costs);
            stray += state == map.Silence && heard.Speech(frame) >= SurelySpeech ? 1 : 0;
        }

        return stray <= MostStrayFrames
            && Array.TrueForAll(speech.Labels.Words, word => misfits[word].Sum() <= MostMisfit * Cost.PerNat);
    }
}
