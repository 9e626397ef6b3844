using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>How well a run of phones fits its frames, summed for the <see cref="Verifier"/>. Costs are in nats.</summary>
internal struct PhoneEvidence
{
    // So many well-fitting phones are added to those of the other words, of which there may be few or none.
    private const int AssumedPhones = 4;

    private int _phones, _frames, _longest, _squeezed;
    private float _misfit, _run, _excess, _doubt, _worstDoubt, _missed, _behind, _haze, _speech;

    // Of each phone's misfit for a frame.
    private float _first, _last, _worst, _sum, _sumAbove;

    public readonly bool IsEmpty => _phones == 0;

    /// <summary>Of those among some phones that are in a word.</summary>
    public static PhoneEvidence Of(
        ReadOnlySpan<PhoneSpan> phones, Utterance utterance, Background background, int stepFrames)
    {
        var evidence = new PhoneEvidence { _worst = -10 };
        foreach (PhoneSpan phone in phones)
        {
            if (phone.IsInWord)
            {
                evidence.AddMisfit(phone, Cost.ToNats(background.Misfit(phone)));
                evidence.AddFrames(phone, utterance);
                evidence._squeezed += phone.Frames <= stepFrames ? 1 : 0;
            }
        }

        return evidence;
    }

    /// <summary>Sets the features that phones give by themselves, and clears the rest.</summary>
    public readonly void Describe(Span<float> features)
    {
        features.Clear();
        features[(int)WordFeature.Misfit] = Math.Min(_misfit / _frames, 10);
        features[(int)WordFeature.TotalMisfit] = MathF.Asinh(_misfit / 20);
        features[(int)WordFeature.PhoneMisfit] = _sum / _phones;
        features[(int)WordFeature.SummedMisfit] = Math.Min(_sumAbove / 10, 6);
        features[(int)WordFeature.FirstMisfit] = _first;
        features[(int)WordFeature.LastMisfit] = _last;
        features[(int)WordFeature.WorstMisfit] = _worst;
        features[(int)WordFeature.Excess] = MathF.Log(1 + (_excess / 10));
        features[(int)WordFeature.Doubt] = _doubt / _phones;
        features[(int)WordFeature.WorstDoubt] = _worstDoubt;
        features[(int)WordFeature.Missed] = Math.Min(_missed, 8);
        features[(int)WordFeature.BehindBestPhone] = _behind / _frames;
        features[(int)WordFeature.Haze] = _haze / _frames;
        features[(int)WordFeature.Brevity] = 1 / MathF.Sqrt(_phones);
        features[(int)WordFeature.Pace] = MathF.Log(_frames / (float)_phones);
        features[(int)WordFeature.Longest] = MathF.Log(_longest);
        features[(int)WordFeature.Squeezed] = _squeezed / (float)_phones;
        features[(int)WordFeature.Silence] = 1 - (_speech / _frames);
    }

    /// <summary>Sets the features of a word that come from the rest of this run.</summary>
    public readonly void DescribeWithout(in PhoneEvidence word, Span<float> features)
    {
        int others = _phones - word._phones + AssumedPhones;
        features[(int)WordFeature.OthersMisfit] = (_sumAbove - word._sumAbove) / others;
        features[(int)WordFeature.OthersDoubt] = (_doubt - word._doubt) / others;
    }

    private void AddMisfit(PhoneSpan phone, float misfit)
    {
        _last = Math.Min(misfit / phone.Frames, 15);
        (_first, _worst) = (IsEmpty ? _last : _first, Math.Max(_worst, _last));
        (_sum, _sumAbove) = (_sum + _last, _sumAbove + Math.Max(_last, 0));
        (_misfit, _run) = (_misfit + misfit, Math.Max(_run, 0) + misfit);
        _excess = Math.Max(_excess, _run);
        (_phones, _frames, _longest) = (_phones + 1, _frames + phone.Frames, Math.Max(_longest, phone.Frames));
    }

    private void AddFrames(PhoneSpan phone, Utterance utterance)
    {
        int clearest = byte.MaxValue, nearest = byte.MaxValue;
        for (int frame = phone.Start; frame < phone.End; frame++)
        {
            ReadOnlySpan<byte> costs = utterance.PhoneCosts(frame);
            (int own, int best) = (costs[phone.Phone], TensorPrimitives.Min(costs));
            (clearest, nearest) = (Math.Min(clearest, own), Math.Min(nearest, own - best));
            (_behind, _haze) = (_behind + Cost.ToNats(own - best), _haze + Cost.ToNats(best));
            _speech += utterance.Speech(frame);
        }

        (_doubt, _worstDoubt) = (_doubt + Cost.ToNats(clearest), Math.Max(_worstDoubt, Cost.ToNats(clearest)));
        _missed += MathF.Tanh(Cost.ToNats(nearest) / 2);
    }
}
