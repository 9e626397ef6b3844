using System.Collections.ObjectModel;
using Hark.Recognition;

namespace Hark;

/// <summary>Why an utterance was not accepted.</summary>
public enum RejectionReason
{
    /// <summary>Nobody spoke.</summary>
    NoSpeech,

    /// <summary>What was said is probably not in the grammar.</summary>
    NoMatch,

    /// <summary>The speech went on past <see cref="RecognizerOptions.MaxSeconds"/>.</summary>
    TooLong,
}

/// <summary>A word and when it was said.</summary>
/// <param name="Word">As the grammar spells it.</param>
/// <param name="Start">Seconds from the start of the input.</param>
/// <param name="End">Seconds from the start of the input.</param>
/// <param name="Confidence">The probability that this word was said here.</param>
public sealed record RecognizedWord(string Word, double Start, double End, double Confidence);

/// <summary>Something else that may have been said.</summary>
/// <param name="Text">Its words.</param>
/// <param name="Intent">Its intent; null for a phrase list.</param>
/// <param name="Slots">Its slots, as in <see cref="GrammarMatch.Slots"/>.</param>
/// <param name="Confidence">The probability that this was said.</param>
public sealed record Alternative(
    string Text, string? Intent, IReadOnlyDictionary<string, object> Slots, double Confidence);

/// <summary>
/// What was heard in one utterance. A rejected result has no text, intent, slots or words. Immutable.
/// </summary>
public sealed record RecognitionResult
{
    internal RecognitionResult()
    {
    }

    /// <summary>Whether a command was heard, with at least the threshold's confidence.</summary>
    public bool Accepted => Reason is null;

    /// <summary>Why not, or null when it was.</summary>
    public RejectionReason? Reason { get; internal init; }

    /// <summary>The words as the grammar spells them.</summary>
    public string Text { get; internal init; } = "";

    /// <summary>The intent; null for a phrase list.</summary>
    public string? Intent { get; internal init; }

    /// <summary>The slots in spoken order, as in <see cref="GrammarMatch.Slots"/>.</summary>
    public IReadOnlyDictionary<string, object> Slots { get; internal init; } = ReadOnlyDictionary<string, object>.Empty;

    /// <summary>The probability that the best sentence is what was said, accepted or not.</summary>
    public double Confidence { get; internal init; }

    /// <summary>For each slot, the probability that the least sure of its words was said.</summary>
    public IReadOnlyDictionary<string, double> SlotConfidences { get; internal init; } =
        ReadOnlyDictionary<string, double>.Empty;

    /// <summary>
    /// After a rejection, the word of the best guess that was probably something else. It is null when no one word is
    /// to blame: more was said than the command, or it was no command at all.
    /// </summary>
    public RecognizedWord? DoubtedWord { get; internal init; }

    /// <summary>The slot that <see cref="DoubtedWord"/> would have filled, to ask for again; or null.</summary>
    public string? DoubtedSlot { get; internal init; }

    /// <summary>Each word with its times.</summary>
    public IReadOnlyList<RecognizedWord> Words { get; internal init; } = [];

    /// <summary>The runners-up, best first. After a rejection, the best guess leads them.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; internal init; } = [];

    /// <summary>One line for a person to read.</summary>
    public override string ToString() => ResultText.Describe(this);
}
