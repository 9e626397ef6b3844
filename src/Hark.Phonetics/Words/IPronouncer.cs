namespace Hark.Phonetics.Words;

/// <summary>Where a pronunciation came from, most trusted first.</summary>
internal enum PronunciationSource
{
    User,
    Listed,
    Generalized,
    Rules,
    Guessed,
}

/// <summary>One way to say a word, in the names of a phone set.</summary>
internal sealed record Pronunciation(IReadOnlyList<string> Phones, PronunciationSource Source)
{
    public override string ToString() => string.Join(' ', Phones);
}

/// <summary>Turns spelling into sound. Safe to share between threads.</summary>
internal interface IPronouncer
{
    /// <summary>The ways to say a word as a user wrote it, best first; empty when there is none.</summary>
    IReadOnlyList<Pronunciation> Pronounce(string word);
}
