using System.Text;
using System.Text.RegularExpressions;
using Hark.Phonetics.Languages;

namespace Hark.Phonetics.Tests.Languages;

/// <summary>Agreement with Wiktionary, once both sides are in one broad notation.</summary>
public sealed partial class WikiPronTests
{
    [Theory]
    [InlineData("sk", "slk_latn_broad", 0.91)]
    [InlineData("sk", "slk_latn_narrow", 0.85)]
    [InlineData("lt", "lit_latn_narrow", 0.88)]
    public void Words_share_a_pronunciation_with_Wiktionary(string code, string file, double floor)
    {
        Transcriber transcriber = Language.Find(code)!.Transcriber("ipa");
        Func<string, string> broad = code == "sk" ? Slovak : Lithuanian;
        ILookup<string, string> words = File.ReadLines(Needs.Data($"ref/lexicons/wikipron-{file}.tsv"))
            .Select(line => line.Split('\t')).ToLookup(row => row[0], row => broad(row[1]));
        double agreement = words.Average(word => Ours(word.Key).Select(broad).Intersect(word).Any() ? 1.0 : 0);
        TestContext.Current.TestOutputHelper!.WriteLine($"{agreement:P1} of {words.Count}");
        Assert.InRange(agreement, floor, 1);

        IEnumerable<string> Ours(string word)
        {
            try
            {
                return transcriber.Transcribe(word, 16).Select(way => way.ToString());
            }
            catch (HarkException)
            {
                return [];
            }
        }
    }

    // Vowel quality, glides and the allophones of l, m, n and v are written in several ways. Softness and length stay.
    private static string Slovak(string ipa) =>
        Merge(ipa, "ɪ̯=j i̯=j ɐ̯=a ʊ̯=v u̯=v ɛ=e ɔ=o ɪ=i ʊ=u ɫ=l ʋ=v w=v ŋ=n ɱ=m h=ɦ \u0361= \u031E= \u0329=");

    // Stress, and so length, cannot be told from the spelling. Softness and voicing stay.
    private static string Lithuanian(string ipa)
    {
        string plain = Diacritics().Replace(Merge(ipa.Normalize(NormalizationForm.FormD), "ɪ̯=j i̯=j"), "");
        plain = Merge(plain, "ɐ=a ɑ=a ɒ=a æ=e ɛ=e ə=e ɪ=i ʊ=u ɔ=o ɾ=r ɫ=l v=ʋ ŋ=n h=ɣ ai=aj ei=ej ui=uj oi=oj");
        return Merge(plain, "tʲʃ=tʃ dʲʒ=dʒ tʲs=ts dʲz=dz ʲje=ʲie");
    }

    private static string Merge(string ipa, string pairs) => pairs.Split(' ').Select(pair => pair.Split('='))
        .Aggregate(ipa.Replace(" ", ""), (text, pair) => text.Replace(pair[0], pair[1]));

    [GeneratedRegex(@"[\p{Mn}ˈˑː]")]
    private static partial Regex Diacritics();
}
