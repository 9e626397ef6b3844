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
    // Speech this close to the words may change their sense.
    private const int NearFrames = 60;

    // Without a button, a pause this long parts two utterances.
    private const int BreakFrames = 36;

    // Levels are compared over the length of a syllable.
    private const int LevelFrames = 12;

    // Courtesy or a hesitation that is shorter than this, and runs into the sentence, is the start of its first word.
    private const int LeastAsideFrames = 25;

    private const float CeilingAllowance = 0.3f, CeilingSlope = 2.5f;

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

    /// <summary>
    /// The most confidence that a sentence with these features can have: a syllable or more beside it, as loud as its
    /// words rejects it. The fitted model alone is too lenient, since some transcripts that it learned from lack a
    /// word.
    /// </summary>
    public static float Ceiling(ReadOnlySpan<float> features)
    {
        float asLoud = 0;
        for (int sure = (int)SentenceFeature.SureBefore; sure < (int)SentenceFeature.SureApart; sure += 3)
        {
            // Clatter is loud but not surely speech, and a television is surely speech but not loud.
            asLoud += Math.Min(features[sure], features[sure + 2]);
        }

        return MathF.Exp(-CeilingSlope * Math.Max(asLoud - CeilingAllowance, 0));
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
        Span<float> sums = features[(int)SentenceFeature.SureBefore..(int)SentenceFeature.Count];
        Span<float> before = sums[..3], after = sums[3..6], apart = sums[6..];
        sums.Clear();
        long lastSpeech = utterance.Time(_start);
        for (int frame = _start - 1; frame >= 0 && !(handsFree && lastSpeech - utterance.Time(frame) > BreakFrames);
            frame--)
        {
            Add(frame, level, _start - frame <= NearFrames ? before : apart);
            lastSpeech = utterance.Speech(frame) >= Utterance.SpeechThreshold ? utterance.Time(frame) : lastSpeech;
        }

        for (int frame = _start; frame < utterance.Count; frame++)
        {
            Add(frame, level, frame - _end < NearFrames ? after : apart);
        }

        foreach (ref float sum in sums)
        {
            sum = MathF.Log(1 + (sum / 3));
        }
    }

    private void Add(int frame, float level, Span<float> sums)
    {
        if (_explained[frame])
        {
            return;
        }

        float speech = utterance.Speech(frame) * utterance.Speech(frame);
        float ratio = Math.Min(utterance.Amplitude(frame) / level, 1.5f);
        sums[0] += MathF.Pow(speech, 8);
        sums[1] += speech * ratio;
        sums[2] += speech * ratio * ratio * ratio;
    }
}
