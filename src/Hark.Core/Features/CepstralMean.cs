using System.Numerics.Tensors;

namespace Hark.Core.Features;

/// <summary>
/// Estimates the channel: the mean cepstrum of an utterance's speech. One word says more about its phones than about
/// the microphone, so the mean is drawn toward a prior, which a live stream adapts. Never allocates.
/// </summary>
internal sealed class CepstralMean
{
    // The prior counts as this many frames.
    private static readonly float PriorFrames = Knob.Get("PRIOR", 60);

    // The level of speech is better told by its loud frames than by its mean: c0's prior is this far below them.
    private static readonly float LoudShare = Knob.Get("LOUD", 0.1f), LoudAboveMean = Knob.Get("LOUDC", 18), LevelBias = Knob.Get("LBIAS", 3), LevelPriorFrames = Knob.Get("LPRIOR", 200);

    // How far each remembered utterance moves the prior, and how firmly the model's prior pulls it back.
    private const float LearningRate = 0.2f, Loyalty = 0.1f;

    private static readonly bool UsePhones = Knob.Get("PM", 1) > 0;
    private static readonly float PhoneBias = Knob.Get("PB", 0);
    private static readonly float[] ProbabilityOfCost = [.. Enumerable.Range(0, 256).Select(cost => (float)Cost.ToProbability(cost))];

    private readonly FeatureOptions _options;
    private readonly CepstrumTransform _transform;
    private readonly float[] _mean, _prior, _sums, _levels, _shares;

    public CepstralMean(FeatureOptions options, CepstrumTransform transform, int maxFrames, int phones)
    {
        _shares = new float[phones];
        (_options, _transform) = (options, transform);
        (_mean, _prior) = (new float[transform.Width], new float[transform.Width]);
        (_sums, _levels) = (new float[options.Filters], new float[maxFrames]);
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
        if (UsePhones && _options.PhoneMeans.Length > 0 && _options.PhoneMeans.Length == _shares.Length * _options.Cepstra)
        {
            RemovePhones(utterance);
            _mean[0] -= PhoneBias;
            for (int i = 1; i < _mean.Length; i++)
            {
                _mean[i] = float.Lerp(_mean[i], _prior[i], PriorFrames / (PriorFrames + count));
            }
        }
        else if (_options.MeanPrior.Length > 0)
        {
            _levels.AsSpan(0, count).Sort();
            float level = float.Lerp(_mean[0] - LevelBias, _levels[(int)(count * (1 - LoudShare))] - LoudAboveMean, LevelPriorFrames / (LevelPriorFrames + count));
            for (int i = 1; i < _mean.Length; i++)
            {
                _mean[i] = float.Lerp(_mean[i], _prior[i], PriorFrames / (PriorFrames + count));
            }

            _mean[0] = level;
        }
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
                _shares[phone] += ProbabilityOfCost[costs[phone]];
            }
        }

        float total = TensorPrimitives.Sum<float>(_shares);
        Span<float> mean = _mean.AsSpan(0, _options.Cepstra);
        for (int phone = 0; phone < _shares.Length; phone++)
        {
            TensorPrimitives.MultiplyAdd(_options.PhoneMeans.AsSpan(phone * mean.Length, mean.Length), -_shares[phone] / total, mean, mean);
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
