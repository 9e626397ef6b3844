namespace Hark.Devices.Capture;

/// <summary>Something that happened between two samples of a live stream.</summary>
internal enum StreamEvent
{
    None,

    /// <summary>The talk button went down.</summary>
    Press,

    /// <summary>The talk button came up.</summary>
    Release,

    /// <summary>Whoever held the talk button went away, so what they said may be unfinished.</summary>
    Cancel,

    /// <summary>Audio is missing here.</summary>
    Gap,

    /// <summary>Hark begins to play one of its own chimes.</summary>
    ChimeStart,

    /// <summary>Hark begins to play any other sound.</summary>
    SoundStart,

    /// <summary>The chime or the sound has died away.</summary>
    SoundEnd,

    /// <summary>No more audio will come.</summary>
    End,
}
