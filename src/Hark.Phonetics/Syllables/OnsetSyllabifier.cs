namespace Hark.Phonetics.Syllables;

/// <summary>
/// Gives each syllable the longest onset that an English word could start with. For phones other than the English
/// model's, a vowel is known by its first letter, and an onset is one consonant.
/// </summary>
internal sealed class OnsetSyllabifier : ISyllabifier
{
    private const string VowelLetters = "AEIOUaeiouáéíóúäöüæøœɐɑɒɔəɛɜɨɪʊʉʌ@{";

    private static readonly HashSet<string> Clusters =
    [
        .. ("P R,T R,K R,B R,D R,G R,F R,TH R,SH R,P L,K L,B L,G L,F L,S L,T W,K W,D W,G W,S W,TH W,HH W," +
            "P Y,K Y,B Y,G Y,F Y,V Y,M Y,HH Y,S P,S T,S K,S M,S N,S F," +
            "S P R,S T R,S K R,S P L,S K L,S K W,S P Y,S K Y").Split(','),
    ];

    public IReadOnlyList<string[]> Split(string word, IReadOnlyList<string> phones)
    {
        var syllables = new List<string[]>();
        int[] vowels = [.. Enumerable.Range(0, phones.Count).Where(i => VowelLetters.Contains(phones[i][0]))];
        int start = 0;
        foreach ((int previous, int vowel) in vowels.Zip(vowels.Skip(1)))
        {
            int onset = Enumerable.Range(previous + 1, vowel - previous)
                .First(first => IsOnset([.. phones.Take(first..vowel)]));
            syllables.Add([.. phones.Take(start..onset)]);
            start = onset;
        }

        return phones.Count == 0 ? [] : [.. syllables, [.. phones.Skip(start)]];
    }

    private static bool IsOnset(string[] consonants) =>
        consonants is [] or [not "NG"] || Clusters.Contains(string.Join(' ', consonants));
}
