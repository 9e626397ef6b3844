namespace Hark.Nano;

/// <summary>What became of a recording.</summary>
#if HARK_TOOLS
internal
#else
public
#endif
enum Verdict
{
    /// <summary>It holds a command.</summary>
    Accepted,

    /// <summary>Nothing in it stands out from the background for long enough to be a word.</summary>
    NoSpeech,

    /// <summary>It fits no command well enough.</summary>
    NoMatch,

    /// <summary>The recording, or the speech in it, is longer than the bundle was compiled for.</summary>
    TooLong,
}
