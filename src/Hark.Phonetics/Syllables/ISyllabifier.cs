namespace Hark.Phonetics.Syllables;

/// <summary>Groups a word's phones into syllables. Safe to share between threads.</summary>
internal interface ISyllabifier
{
    /// <summary>
    /// Runs of <paramref name="phones"/> that make up all of it, none empty. The spelling may be ignored.
    /// </summary>
    IReadOnlyList<string[]> Split(string word, IReadOnlyList<string> phones);
}
