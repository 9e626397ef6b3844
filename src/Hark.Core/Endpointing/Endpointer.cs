using Hark.Core.Features;

namespace Hark.Core.Endpointing;

/// <summary>What the speech before a pause amounts to, as the grammar sees it.</summary>
internal enum Progress
{
    /// <summary>A command after which no word can come.</summary>
    Finished,

    /// <summary>A command, which more words could extend.</summary>
    Extensible,

    /// <summary>The start of a command.</summary>
    Unfinished,

    /// <summary>Not even the start of one.</summary>
    Foreign,
}

/// <summary>What a listener should do after a frame.</summary>
internal enum Cue
{
    KeepListening,

    /// <summary>A pause has begun: decode what there is, and tell <see cref="Endpointer.Heard"/>.</summary>
    Decode,

    /// <summary>The utterance is over.</summary>
    End,

    /// <summary>What was kept is too short to be a word.</summary>
    Discard,
}

/// <summary>Decides when an utterance in a stream is over. How long a pause must be depends on what was said.</summary>
internal sealed class Endpointer(double frameSeconds)
{
    private const double ShortestSpeechSeconds = 0.08, FirstLookSeconds = 0.18;

    private int _endingPause = int.MaxValue;

    public int ShortestSpeechFrames { get; } = (int)Math.Round(ShortestSpeechSeconds / frameSeconds);

    public Cue After(Utterance utterance)
    {
        if (utterance.Overflowed)
        {
            return Cue.End;
        }

        if (utterance.SpeechFrames < ShortestSpeechFrames)
        {
            return utterance.Count > 0 && utterance.QuietFrames >= Frames(PauseSeconds(Progress.Foreign))
                ? Cue.Discard
                : Cue.KeepListening;
        }

        return utterance.QuietFrames == Frames(FirstLookSeconds) ? Cue.Decode
            : utterance.QuietFrames > Frames(FirstLookSeconds) && utterance.QuietFrames >= _endingPause ? Cue.End
            : Cue.KeepListening;
    }

    public void Heard(Progress progress) => _endingPause = Frames(PauseSeconds(progress));

    private static double PauseSeconds(Progress progress) => progress switch
    {
        Progress.Finished => FirstLookSeconds,
        Progress.Extensible => 0.7,
        Progress.Unfinished => 1.5,
        _ => 0.4,
    };

    private int Frames(double seconds) => (int)Math.Round(seconds / frameSeconds);
}
