using Hark.Grammars.Syntax;
using Hark.Phonetics.Words;
using Hark.Training.Corpora;

namespace Hark.Tools.Evaluation;

internal enum Outcome
{
    /// <summary>A command was accepted as what it is.</summary>
    Correct,

    /// <summary>A command was accepted as another.</summary>
    Wrong,

    /// <summary>A command was rejected.</summary>
    Missed,

    /// <summary>What is no command was accepted.</summary>
    FalseAccept,

    /// <summary>What is no command was rejected.</summary>
    RightlyRejected,
}

/// <summary>
/// One recording, and what a recognizer made of it. A row with an intent is judged by its intent and all its slots,
/// and any other by its words.
/// </summary>
internal sealed class Trial
{
    /// <summary>The most words said or heard: over ten minutes of speech.</summary>
    public const int MaxWords = 2_000;

    private readonly List<Confusion> _wordEdits;

    public Trial(ManifestRow row, RecognitionResult result)
    {
        (Row, Result) = (row, result);
        Guess = result.Accepted
            ? new Alternative(result.Text, result.Intent, result.Slots, result.Confidence)
            : result.Alternatives is [var nearest, ..] ? nearest : null;
        string[] said = Keys(row.Text), heard = Keys(Guess?.Text ?? "");
        if (Math.Max(said.Length, heard.Length) > MaxWords)
        {
            throw new HarkException(row.Audio, $"its transcript or its result is past the limit of {MaxWords} words.");
        }

        (SaidWords, _wordEdits) = (said.Length, WordAlignment.Edits(said, heard));
        Confusions = Guess is null ? []
            : row.MustBeRejected ? [new(null, Guess.Text)]
            : row.Intent.Length == 0 ? _wordEdits
            : MeaningEdits(row, Guess);
    }

    public ManifestRow Row { get; }

    public RecognitionResult Result { get; }

    /// <summary>The best sentence, accepted or not. With none, no threshold would accept the recording.</summary>
    public Alternative? Guess { get; }

    /// <summary>How <see cref="Guess"/> differs from the truth.</summary>
    public IReadOnlyList<Confusion> Confusions { get; }

    public int SaidWords { get; }

    /// <summary>A rejection loses every word.</summary>
    public int WordErrors => Result.Accepted ? _wordEdits.Count : SaidWords;

    public Outcome Outcome => OutcomeIf(Result.Accepted);

    public Outcome OutcomeIf(bool accepted) =>
        Row.MustBeRejected ? (accepted ? Outcome.FalseAccept : Outcome.RightlyRejected)
        : !accepted ? Outcome.Missed
        : Confusions.Count == 0 ? Outcome.Correct : Outcome.Wrong;

    /// <summary>The words of a text, without their case and punctuation.</summary>
    public static string[] Keys(string text) => [.. Words.Split(text).Select(Words.Key).Where(key => key.Length > 0)];

    private static List<Confusion> MeaningEdits(ManifestRow row, Alternative guess)
    {
        if (Spelling.Fold(row.Intent) != Spelling.Fold(guess.Intent ?? ""))
        {
            return [new(row.Intent, guess.Intent ?? guess.Text)];
        }

        var said = row.Slots.ToLookup(slot => Spelling.Fold(slot.Key), slot => (slot.Key, slot.Value));
        var heard =
            guess.Slots.ToLookup(slot => Spelling.Fold(slot.Key), slot => (slot.Key, SlotText.Format(slot.Value)));
        List<Confusion> edits = [];
        foreach (string name in said.Concat(heard).Select(slot => slot.Key).Distinct())
        {
            (string? Name, string? Value) want = said[name].FirstOrDefault(), got = heard[name].FirstOrDefault();
            if (want.Value is null || got.Value is null || !SameValue(want.Value, got.Value))
            {
                edits.Add(new(Pair(want), Pair(got)));
            }
        }

        return edits;

        static string? Pair((string? Name, string? Value) slot) =>
            slot.Name is null ? null : $"{slot.Name}={slot.Value}";
    }

    // A spreadsheet may write 21 as "21.0", and true as "TRUE".
    private static bool SameValue(string said, string heard) =>
        SlotText.TryParseNumber(said, out decimal a) && SlotText.TryParseNumber(heard, out decimal b)
            ? a == b
            : Words.Split(Spelling.Fold(said)).SequenceEqual(Words.Split(Spelling.Fold(heard)));
}
