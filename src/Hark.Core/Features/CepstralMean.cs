using System.Numerics.Tensors;
using Hark.Core.Signal;

namespace Hark.Core.Features;

/// <summary>
/// Estimates the channel: the mean cepstrum of an utterance's speech. One word says more about its phones than about
/// the microphone, so the mean is drawn toward a prior, which a live stream adapts. Never allocates.
/// </summary>
internal sealed class CepstralMean
{
    /// <summary>The prior counts as this many frames.</summary>
    public const float PriorFrames = 60;

    /// <summary>
    /// The level of a word is better told by its loudest tenth than by its mean: c0's prior is this far below that.
    /// </summary>
    public const float LoudShare = 0.1f, LoudAboveMean = 18, LevelPriorFrames = 200;

    /// <summary>Models are trained on means that take in some silence, and so are this much lower in c0.</summary>
    public const float LevelBias = 3;

    // With the phones known, the level needs no prior; but a mask colours speech, so the shape needs a firmer one.
    private const float MaskedPriorFrames = 150;

    // How far each remembered utterance moves the prior, and how firmly the model's prior pulls it back.
    private const float LearningRate = 0.2f, Loyalty = 0.1f;

    private readonly FeatureOptions _options;
    private readonly CepstrumTransform _transform;
    private readonly float[] _mean, _prior, _sums, _levels, _shares;
    private readonly float[] _chanceOfCost = Frame.ChanceOfCost;

    public CepstralMean(FeatureOptions options, CepstrumTransform transform, int maxFrames, int phones)
    {
        (_options, _transform) = (options, transform);
        (_mean, _prior) = (new float[transform.Width], new float[transform.Width]);
        (_sums, _levels, _shares) = (new float[options.Filters], new float[maxFrames], new float[phones]);
        Reset();
    }

    /// <summary>The latest estimate, padded to whole vectors.</summary>
    public ReadOnlySpan<float> Value => _mean;

    public void Estimate(Utterance utterance)
    {
        int count = 0;
        Array.Clear(_sums);
        for (int frame = 0; frame < utterance.Count; frame++)
        {
            if (IsSpeech(utterance, frame))
            {
                TensorPrimitives.Add(_sums, utterance.LogEnergies(frame), _sums);
                _levels[count++] = _transform.Level(utterance.LogEnergies(frame));
            }
        }

        if (count == 0)
        {
            return;
        }

        TensorPrimitives.Divide(_sums, count, _sums);
        _transform.Apply(_sums, _mean);
        bool knowsPhones = _shares.Length > 0 && _options.PhoneMeans.Length == _shares.Length * _options.Cepstra;
        if (knowsPhones)
        {
            RemovePhones(utterance);
            _mean[0] -= LevelBias;
        }
        else if (_options.MeanPrior.Length > 0)
        {
            float loud = Ranked(_levels.AsSpan(0, count), (int)(count * (1 - LoudShare)));
            _mean[0] = float.Lerp(
                _mean[0] - LevelBias, loud - LoudAboveMean, LevelPriorFrames / (LevelPriorFrames + count));
        }

        float priorFrames = knowsPhones ? MaskedPriorFrames : PriorFrames;
        for (int i = 1; i < _options.MeanPrior.Length; i++)
        {
            _mean[i] = float.Lerp(_mean[i], _prior[i], priorFrames / (priorFrames + count));
        }
    }

    // The value that sorting would put at an index, by bisection. The library's sort allocates under Native AOT.
    private static float Ranked(ReadOnlySpan<float> values, int index)
    {
        (float low, float high) = (TensorPrimitives.Min(values), TensorPrimitives.Max(values));
        for (int halvings = 0; halvings < 16; halvings++)
        {
            float middle = (low + high) / 2;
            int below = 0;
            foreach (float value in values)
            {
                below += value <= middle ? 1 : 0;
            }

            (low, high) = below > index ? (low, middle) : (middle, high);
        }

        return high;
    }

    // Takes out of the mean what the phones that were spoken put into it.
    private void RemovePhones(Utterance utterance)
    {
        Array.Clear(_shares);
        for (int frame = 0; frame < utterance.Count; frame++)
        {
            ReadOnlySpan<byte> costs = IsSpeech(utterance, frame) ? utterance.PhoneCosts(frame) : [];
            for (int phone = 0; phone < costs.Length; phone++)
            {
                _shares[phone] += _chanceOfCost[costs[phone]];
            }
        }

        float total = TensorPrimitives.Sum<float>(_shares);
        Span<float> mean = _mean.AsSpan(0, _options.Cepstra);
        for (int phone = 0; phone < _shares.Length; phone++)
        {
            TensorPrimitives.MultiplyAdd(
                _options.PhoneMeans.AsSpan(phone * mean.Length, mean.Length), -_shares[phone] / total, mean, mean);
        }
    }

    private static bool IsSpeech(Utterance utterance, int frame) =>
        utterance.Speech(frame) >= Utterance.SpeechThreshold || utterance.SpeechFrames == 0;

    /// <summary>Lets the latest estimate inform the next utterances of the stream.</summary>
    public void Remember()
    {
        for (int i = 0; i < _options.MeanPrior.Length; i++)
        {
            _prior[i] = float.Lerp(float.Lerp(_prior[i], _mean[i], LearningRate), _options.MeanPrior[i], Loyalty);
        }
    }

    public void Reset() => _options.MeanPrior.CopyTo(_prior, 0);
}
