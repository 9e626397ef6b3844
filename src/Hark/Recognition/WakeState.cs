using Hark.Core.Confidence;
using Hark.Core.Features;

namespace Hark.Recognition;

/// <summary>Whether a wake phrase has given the speaker a turn, and what it told of their voice.</summary>
internal sealed class WakeState(PhraseSpotter spotter, Utterance utterance, double frameSeconds)
{
    /// <summary>How long a command is awaited.</summary>
    public const int TurnSeconds = 6;

    // A sentence whose amplitude is less than this share of the phrase's, 9 dB below it, is someone else's.
    private const float SameVoice = 0.35f;

    private int _framesLeft;

    public bool IsAwake { get; private set; }

    /// <summary>Takes the latest frame, and gives the phrase that it has completed, or null.</summary>
    /// <param name="atEnd">Whether no more will come.</param>
    public WakeDetection? Hear(bool atEnd = false)
    {
        _framesLeft -= _framesLeft > 0 ? 1 : 0;
        WakeDetection? detection = spotter.Advance(atEnd);
        if (detection is not null)
        {
            (IsAwake, _framesLeft) = (true, (int)(TurnSeconds / frameSeconds));
        }

        return detection;
    }

    /// <summary>Ends the turn when its time is up, but never on someone who has begun a command.</summary>
    public void Expire(bool commandUnderWay) => IsAwake &= _framesLeft > 0 || commandUnderWay;

    /// <summary>Call it for each frame in which no command is awaited.</summary>
    public void Idle() => spotter.ForgetTalk();

    public void Sleep() => IsAwake = false;

    /// <summary>Whether the utterance is loud enough to be by the one who said the phrase.</summary>
    /// <param name="verdict">Its best sentence; without one, all of it counts.</param>
    public bool IsSameVoice(VerifiedSentence? verdict)
    {
        (int start, int end) = verdict?.Path.Spoken ?? (0, utterance.Count);
        return UnexplainedSpeech.Level(utterance, start, end) >= SameVoice * spotter.Level;
    }
}
