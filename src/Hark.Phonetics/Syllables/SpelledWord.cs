namespace Hark.Phonetics.Syllables;

/// <summary>A letter, or letters that act as one, such as "ch" or a diphthong.</summary>
/// <param name="Text">Its spelling.</param>
/// <param name="Role">What the language's <c>syllables.rules</c> makes of it. "V" is a nucleus.</param>
/// <param name="StartsSyllable">Whether a dictionary or a rule puts a syllable break before it.</param>
/// <param name="StartsMorpheme">Whether a prefix or the first part of a compound ends before it.</param>
internal sealed record Grapheme(string Text, string Role, bool StartsSyllable, bool StartsMorpheme)
{
    public bool IsNucleus => Role == "V";
}

/// <summary>A word's graphemes. A split of it is the rising indexes at which syllables after the first start.</summary>
internal sealed class SpelledWord(Grapheme[] graphemes)
{
    public Grapheme[] Graphemes => graphemes;

    public int[] Nuclei { get; } = [.. Enumerable.Range(0, graphemes.Length).Where(i => graphemes[i].IsNucleus)];

    public string Spell(int start, int end) => string.Concat(graphemes[start..end].Select(grapheme => grapheme.Text));

    public string Hyphenate(int[] split) =>
        string.Join('-', split.Prepend(0).Zip(split.Append(graphemes.Length), Spell));

    /// <summary>
    /// The syllable from <paramref name="start"/> to <paramref name="end"/>, cut around its first nucleus.
    /// </summary>
    public Syllable SyllableAt(int start, int end)
    {
        int nucleus = Array.FindIndex(graphemes, start, end - start, grapheme => grapheme.IsNucleus);
        return nucleus < 0
            ? new Syllable(Spell(start, end), "", "")
            : new Syllable(Spell(start, nucleus), Spell(nucleus, nucleus + 1), Spell(nucleus + 1, end));
    }
}

internal readonly record struct Syllable(string Onset, string Nucleus, string Coda)
{
    public override string ToString() => Onset + Nucleus + Coda;
}
