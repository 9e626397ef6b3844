namespace Hark.Devices;

/// <summary>What starts an utterance for <see cref="Microphone.ListenAsync"/>.</summary>
public sealed class ListenOptions
{
    /// <summary>What is said while this is held is one utterance. With no wake phrase, nothing else is heard.</summary>
    public PushToTalkButton? Button { get; init; }

    /// <summary>Commands count only after this phrase, in the same breath or within six seconds.</summary>
    public string? WakePhrase { get; init; }

    /// <summary>
    /// Is called with true when an utterance begins or the wake phrase is heard, and with false when that is over. It
    /// runs on the listening thread, and must not wait.
    /// </summary>
    public Action<bool>? OnListening { get; init; }
}
