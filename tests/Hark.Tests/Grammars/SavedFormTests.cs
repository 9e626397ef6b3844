using System.Text;

namespace Hark.Tests.Grammars;

/// <summary>Grammars as editors, Windows and web pages save them.</summary>
public sealed class SavedFormTests : IDisposable
{
    private const string Yaml = "intents:\n  entrée:\n    data:\n      - sentences: [\"to the café\"]\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("#JSGF V1.0;\n// é\npublic <entrée> = to the café;\n", "entrée")]
    [InlineData("#ABNF 1.0;\nlanguage en;\npublic $entrée = to the café;\n", "entrée")]
    [InlineData(
        "<grammar xmlns='http://www.w3.org/2001/06/grammar' version='1.0' xml:lang='en'>\n"
            + "<rule id='entrée' scope='public'>to the café</rule>\n</grammar>",
        "entrée")]
    [InlineData(Yaml, "entrée")]
    [InlineData("# é\nto the café\nstop\n", null)]
    public void Every_form_of_a_file_means_the_same(string text, string? intent)
    {
        byte[][] forms =
        [
            Encoding.UTF8.GetBytes("\uFEFF" + text.Replace("\n", "\r\n\r\n")),
            Encoding.UTF8.GetBytes(text.Replace('\n', '\r')),
            Encoding.UTF8.GetBytes(text.Replace("é", "e\u0301")),
            Encoding.UTF8.GetBytes(text.Replace("\n  ", "\n\u00A0\u00A0").Replace(": ", ":\u00A0")),
            Encoding.Unicode.GetBytes(text),
            Encoding.BigEndianUnicode.GetBytes("\uFEFF" + text),
            new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetBytes("\uFEFF" + text),
            Encoding.Latin1.GetBytes(text),
        ];

        Assert.All(forms, bytes =>
        {
            GrammarMatch? match = Grammar.Load(_scratch.Write("grammar", bytes)).Match("TO THE CAFÉ");
            Assert.Equal(("to the café", intent), (match?.Text, match?.Intent));
        });
    }

    [Theory]
    [InlineData("\ton,,\n\"off, please\";\n1,000 more", 0)]
    [InlineData("turn on,lights_on\nturn off,lights_off", 1)]
    [InlineData("turn on\tlights_on", 1)]
    public void A_second_column_in_a_phrase_list_gets_one_warning(string text, int warnings) =>
        Assert.Equal(warnings, Grammar.Parse(text).Warnings.Count);

    [Fact]
    public void A_hassil_key_in_other_letter_case_is_not_taken_for_a_phrase() =>
        Expect.Fault(() => Grammar.Parse(Yaml.Replace("intents", "Intents")), 1, 1, "in lower case");

    [Fact]
    public void A_folder_of_rules_gives_its_code_page_and_its_number_words()
    {
        foreach (string file in Directory.GetFiles(Needs.Repository("src/Hark.Phonetics/Languages/Data/sk")))
        {
            _scratch.Write($"cs/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        string path = _scratch.Write("a.yaml", CodePagesEncodingProvider.Instance.GetEncoding(1250)!.GetBytes(
            "language: cs\nintents: {I: {data: [{sentences: ['čaj {1..5:n}']}]}}"));

        Grammar.Load(path, _scratch.PathOf("cs")).Means("čaj tri", "I (n=3)");
    }
}
