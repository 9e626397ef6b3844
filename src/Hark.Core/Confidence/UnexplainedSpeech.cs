using Hark.Core.Features;
using Hark.Core.Numerics;
using Hark.Core.Search;

namespace Hark.Core.Confidence;

/// <summary>
/// Sums the speech that a sentence's words do not account for. The speaker's own counts against the sentence, and other
/// people's does not. They are told apart by how sure the speech network is that a voice is the one in front, and by
/// its level against the words'. Never allocates.
/// </summary>
internal sealed class UnexplainedSpeech(Utterance utterance)
{
    // Speech this close to the words may change their sense, and this close before them may be a part of the first.
    private const int NearFrames = 60, AttachedFrames = 18;

    // Without a button, a pause this long parts two utterances.
    private const int BreakFrames = 36;

    // Levels are compared over the length of a syllable.
    private const int LevelFrames = 12;

    // Courtesy or a hesitation that is shorter than this, and runs into the sentence, is the start of its first word.
    private const int LeastAsideFrames = 25;

    // For this long after a pre-roll, any voice passes for the one in front, so one below this level counts less.
    private const int SettlingFrames = 150;
    private const float SpeakersRatio = 0.5f;

    private readonly bool[] _explained = Reserve.Array<bool>(utterance.MaxFrames);
    private int _start, _end, _longestPause;

    /// <summary>The amplitude of the loudest syllable among some frames.</summary>
    public static float Level(Utterance utterance, int start, int end)
    {
        float loudest = 1e-9f;
        for (int first = start; first < end; first += LevelFrames / 2)
        {
            float sum = 0;
            for (int frame = first; frame < Math.Min(first + LevelFrames, end); frame++)
            {
                sum += utterance.Amplitude(frame) * utterance.Speech(frame);
            }

            loudest = Math.Max(loudest, sum / LevelFrames);
        }

        return loudest;
    }

    /// <summary>Takes the phones of a sentence, which explain their frames.</summary>
    public void Start(ReadOnlySpan<PhoneSpan> phones)
    {
        (_start, _end, _longestPause) = (phones[0].Start, phones[^1].End, 0);
        _explained.AsSpan(0, utterance.Count).Clear();
        foreach (PhoneSpan phone in phones)
        {
            _explained.AsSpan(phone.Start..phone.End).Fill(phone.Label != Arc.Filler);
            _longestPause = Math.Max(_longestPause, phone.Label == Arc.Filler ? phone.Frames : 0);
        }
    }

    /// <summary>Takes the frames of courtesy or of a hesitation, in the order that they were said.</summary>
    public void Excuse(int start, int end) =>
        _explained.AsSpan(start..end)
            .Fill(end != _start || end - start >= LeastAsideFrames || (start > 0 && _explained[start - 1]));

    /// <summary>Sets the features from <see cref="SentenceFeature.LongestPause"/> on.</summary>
    public void Measure(float level, bool handsFree, Span<float> features)
    {
        features[(int)SentenceFeature.LongestPause] = MathF.Log(1 + (_longestPause / 10f));
        Span<float> sums = features[(int)SentenceFeature.SureApart..(int)SentenceFeature.Count];
        sums.Clear();
        long lastSpeech = utterance.Time(_start);
        for (int frame = _start - 1; frame >= 0 && !(handsFree && lastSpeech - utterance.Time(frame) > BreakFrames);
            frame--)
        {
            Add(frame, level, features);
            lastSpeech = utterance.Speech(frame) >= Utterance.SpeechThreshold ? utterance.Time(frame) : lastSpeech;
        }

        for (int frame = _start; frame < utterance.Count; frame++)
        {
            Add(frame, level, features);
        }

        foreach (ref float sum in sums)
        {
            sum = MathF.Log(1 + (sum / 3));
        }
    }

    private void Add(int frame, float level, Span<float> features)
    {
        if (_explained[frame] || utterance.Speech(frame) < Utterance.SpeechThreshold || utterance.IsFadingPhrase(frame))
        {
            return;
        }

        SentenceFeature place = frame < _start - NearFrames || frame >= _end + NearFrames ? SentenceFeature.SureApart
            : frame < _start - AttachedFrames ? SentenceFeature.SureBefore
            : frame < _start ? SentenceFeature.SureAttached
            : frame < _end ? SentenceFeature.SureInside
            : SentenceFeature.SureAfter;

        // Clatter is loud but not surely speech, and a television is surely speech but not loud.
        (float speech, float ratio) = (utterance.Speech(frame), Math.Min(utterance.Amplitude(frame) / level, 1));
        float sure = MathF.Pow(speech, 32);
        if (utterance.PreRollFrames > 0 && utterance.Time(frame) < SettlingFrames)
        {
            sure *= MathF.Pow(Math.Min(ratio / SpeakersRatio, 1), 2);
        }

        features[(int)place] += sure;
        features[(int)place + 1] += 2 * sure * ratio;
        features[(int)place + 2] += 2 * MathF.Pow(speech, 4) * ratio * ratio * ratio;
    }
}
