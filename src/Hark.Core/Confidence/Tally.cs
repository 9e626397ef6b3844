using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>The measurements of one phone of a path. All but the last two are nats, summed over its frames.</summary>
/// <param name="Cost">Its Gaussians and transitions.</param>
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

/// <summary>Sums a run of phones, in order, into <see cref="Evidence"/>.</summary>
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

    /// <summary>Sets every clue that phones can give. False when none of them was in a word.</summary>
    public readonly bool TryDescribe(ref Evidence evidence)
    {
        if (_phones == 0)
        {
            return false;
        }

        evidence[(int)Clue.BehindBestState] = _behindState / _frames;
        evidence[(int)Clue.WorstBehindBestState] = _worstBehindState;
        evidence[(int)Clue.Misfit] = _cost / _frames / 100;
        evidence[(int)Clue.BehindBestPhone] = _behindPhone / _frames;
        evidence[(int)Clue.PhoneDoubt] = _doubt / _phones;
        evidence[(int)Clue.WorstPhoneDoubt] = _worstDoubt;
        evidence[(int)Clue.WorstWordDoubt] = _worstWordDoubt;
        evidence[(int)Clue.Haze] = _haze / _frames;
        evidence[(int)Clue.StrongestRival] = MathF.Log(1 + (_strongestRival / 10));
        evidence[(int)Clue.Squeezed] = _squeezed / (float)_phones;
        evidence[(int)Clue.Pace] = _logFrames / _phones;
        evidence[(int)Clue.Brevity] = 1 / MathF.Sqrt(_phones);
        evidence[(int)Clue.Silence] = 1 - (_speech / _frames);
        evidence[(int)Clue.Unexplained] = MathF.Log(1 + (_unexplained / 10));
        evidence[(int)Clue.UnexplainedShare] = _unexplained / (_unexplained + _frames);
        return true;
    }
}
