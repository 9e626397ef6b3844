namespace Hark.Devices.Listening;

/// <summary>Is told what a <see cref="Listener"/> hears, on the listening thread. No call may wait for long.</summary>
internal interface IListenerObserver
{
    /// <summary>Partial text costs a search and a string each time, so it is made only for someone who looks.</summary>
    bool WantsPartials => false;

    /// <summary>The button is down, someone is speaking, or the wake phrase was just said.</summary>
    void OnListening(bool listening);

    /// <summary>The words so far; empty when the utterance is over.</summary>
    void OnPartial(string text)
    {
    }

    /// <summary>A wake phrase was heard. The command may be under way already.</summary>
    void OnWoke()
    {
    }

    /// <summary>The wake phrase was said, and the speaker has paused.</summary>
    void OnAwaitingCommand()
    {
    }

    void OnResult(RecognitionResult result);
}
