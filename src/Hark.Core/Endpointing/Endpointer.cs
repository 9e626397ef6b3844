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

/// <summary>
/// How long a pause must be, in seconds, to end an utterance after each kind of <see cref="Progress"/>.
/// </summary>
internal readonly record struct Pauses(double Finished, double Extensible, double Unfinished, double Foreign);

/// <summary>Decides when an utterance in a stream is over. How long a pause must be depends on what was said.</summary>
internal sealed class Endpointer(double frameSeconds, Pauses pauses)
{
    private const double ShortestSpeechSeconds = 0.08;

    // The frames that the speech network has looked ahead to count as pause once this many before them are quiet.
    // So do the last that it took for speech, since it holds on for a moment after a word.
    private const int LeastQuietFrames = 4, HangoverFrames = 7;

    private readonly double _firstLook =
        Math.Min(Math.Min(pauses.Finished, pauses.Extensible), Math.Min(pauses.Unfinished, pauses.Foreign));
    private int _endingPause;
    private bool _looked;

    public int ShortestSpeechFrames { get; } = (int)Math.Round(ShortestSpeechSeconds / frameSeconds);

    public Cue After(Utterance utterance)
    {
        if (utterance.Overflowed)
        {
            return Cue.End;
        }

        _looked &= utterance.QuietFrames > 0;
        bool staysQuiet = utterance is { QuietFrames: >= LeastQuietFrames, QuietAhead: > 0 };
        int pause = utterance.QuietFrames + (staysQuiet ? utterance.QuietAhead + HangoverFrames : 0);
        if (utterance.SpeechFrames < ShortestSpeechFrames)
        {
            return utterance.Count > 0 && utterance.QuietFrames >= Frames(pauses.Foreign) ? Cue.Discard
                : Cue.KeepListening;
        }

        return _looked ? (pause >= _endingPause ? Cue.End : Cue.KeepListening)
            : pause >= Frames(_firstLook) ? Cue.Decode
            : Cue.KeepListening;
    }

    public void Heard(Progress progress) => (_looked, _endingPause) = (true, Frames(progress switch
    {
        Progress.Finished => pauses.Finished,
        Progress.Extensible => pauses.Extensible,
        Progress.Unfinished => pauses.Unfinished,
        _ => pauses.Foreign,
    }));

    private int Frames(double seconds) => (int)Math.Round(seconds / frameSeconds);
}
