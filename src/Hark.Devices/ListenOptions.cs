namespace Hark.Devices;

/// <summary>Settings for <see cref="Microphone.ListenAsync"/>.</summary>
public sealed class ListenOptions
{
    /// <summary>
    /// What is said while this is held is one utterance. Nothing else is heard, unless the recognizer has
    /// <see cref="RecognizerOptions.WakePhrases"/>.
    /// </summary>
    public PushToTalkButton? Button { get; init; }

    /// <summary>
    /// Is called with true when an utterance begins or the wake phrase is heard, and with false when that is over. It
    /// runs on the listening thread, and must not wait.
    /// </summary>
    public Action<bool>? OnListening { get; init; }
}
