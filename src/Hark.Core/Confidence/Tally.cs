using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>The measurements of one phone of a path. All but the last two are nats, summed over its frames.</summary>
/// <param name="Cost">Its Gaussians and transitions, less the garbage model's cost if there is one.</param>
/// <param name="BehindBestState">That cost, above the best tied state's.</param>
/// <param name="BehindBestPhone">The speech network's cost for it, above the best phone's.</param>
/// <param name="Doubt">The network's cost for it in the one frame where that is least.</param>
/// <param name="Haze">The network's cost for its own best phone.</param>
/// <param name="SpeechFrames">The sum of the speech probabilities.</param>
/// <param name="IsSqueezed">Whether it has no more frames than states.</param>
internal readonly record struct PhoneFacts(
    float Cost,
    float BehindBestState,
    float BehindBestPhone,
    float Doubt,
    float Haze,
    float SpeechFrames,
    bool IsSqueezed);

/// <summary>Sums a run of phones, in order, into <see cref="ConfidenceFeatures"/>.</summary>
internal struct Tally
{
    // A rival's lead shrinks by this many nats a frame, so that it takes a real disagreement to build one.
    private const float RivalDecay = 0.6f;

    private int _phones, _frames, _squeezed, _wordPhones;
    private float _cost, _behindState, _worstBehindState, _behindPhone, _haze, _logFrames, _speech, _unexplained;
    private float _doubt, _worstDoubt, _wordDoubt, _worstWordDoubt, _rival, _strongestRival;

    public void Add(PhoneSpan phone, in PhoneFacts facts)
    {
        if (phone.Label == Arc.Garbage)
        {
            return;
        }

        _rival = Math.Max(0, _rival + facts.BehindBestPhone - (phone.IsInWord ? RivalDecay * phone.Frames : 0));
        _strongestRival = Math.Max(_strongestRival, _rival);
        if (!phone.IsInWord)
        {
            _unexplained += facts.SpeechFrames;
            _rival = 0;
            return;
        }

        (_phones, _frames, _squeezed) = (_phones + 1, _frames + phone.Frames, _squeezed + (facts.IsSqueezed ? 1 : 0));
        _cost += facts.Cost;
        _behindState += facts.BehindBestState;
        _behindPhone += facts.BehindBestPhone;
        _haze += facts.Haze;
        _speech += facts.SpeechFrames;
        _logFrames += MathF.Log(phone.Frames);
        _worstBehindState = Math.Max(_worstBehindState, facts.BehindBestState / phone.Frames);
        (_doubt, _worstDoubt) = (_doubt + facts.Doubt, Math.Max(_worstDoubt, facts.Doubt));
        (_wordDoubt, _wordPhones) = (_wordDoubt + facts.Doubt, _wordPhones + 1);
        if (phone.Label >= 0)
        {
            _worstWordDoubt = Math.Max(_worstWordDoubt, _wordDoubt / _wordPhones);
            (_wordDoubt, _wordPhones) = (0, 0);
        }
    }

    /// <summary>Sets every feature that phones can give. False when none of them was in a word.</summary>
    public readonly bool TryDescribe(ref ConfidenceFeatures features)
    {
        if (_phones == 0)
        {
            return false;
        }

        features[(int)ConfidenceFeature.BehindBestState] = _behindState / _frames;
        features[(int)ConfidenceFeature.WorstBehindBestState] = _worstBehindState;
        features[(int)ConfidenceFeature.Misfit] = _cost / _frames / 100;
        features[(int)ConfidenceFeature.BehindBestPhone] = _behindPhone / _frames;
        features[(int)ConfidenceFeature.PhoneDoubt] = _doubt / _phones;
        features[(int)ConfidenceFeature.WorstPhoneDoubt] = _worstDoubt;
        features[(int)ConfidenceFeature.WorstWordDoubt] = _worstWordDoubt;
        features[(int)ConfidenceFeature.Haze] = _haze / _frames;
        features[(int)ConfidenceFeature.StrongestRival] = MathF.Log(1 + (_strongestRival / 10));
        features[(int)ConfidenceFeature.Squeezed] = _squeezed / (float)_phones;
        features[(int)ConfidenceFeature.Pace] = _logFrames / _phones;
        features[(int)ConfidenceFeature.Brevity] = 1 / MathF.Sqrt(_phones);
        features[(int)ConfidenceFeature.Silence] = 1 - (_speech / _frames);
        features[(int)ConfidenceFeature.Unexplained] = MathF.Log(1 + (_unexplained / 10));
        features[(int)ConfidenceFeature.UnexplainedShare] = _unexplained / (_unexplained + _frames);
        return true;
    }
}
