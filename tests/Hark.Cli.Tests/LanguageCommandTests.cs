using System.Text;
using System.Text.Json;
using System.Xml.Linq;

namespace Hark.Cli.Tests;

public sealed class LanguageCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Pronounce_reads_a_legacy_code_page_and_goes_on_after_a_foreign_letter()
    {
        Run run = Run.Hark(["pronounce", "--lang", "sk", "--json"], Encode("ŠŤAVA\r\n\r\nlist\r\n", "iso-8859-2"));
        Assert.Equal([["S c a v a"], ["L I s t", "l I s t"]], run.Json.Select(line => Strings(line, "pronunciations")));

        run = Run.Hark(["pronounce", "--lang", "lt", "--alphabet", "ipa", "--explain", "--json", "süß", "du"]);
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("\"ü\" (U+00FC)", run.Error);
        Assert.Equal([[], ["d ʊ"]], run.Json.Select(line => Strings(line, "pronunciations")));
        Assert.Equal("consonants", run.Json[1].GetProperty("rules")[0][0].GetProperty("step").GetString());
    }

    [Theory]
    [InlineData("pronounce --explain lamp", "--explain needs a language")]
    [InlineData("pronounce --lang sk --alphabet MKD a", "It has sampa, phonemic, ipa, de, en")]
    [InlineData("pronounce --formants 400", "two or three frequencies")]
    [InlineData("syllables voda", "--lang sk")]
    [InlineData("syllables --lang sk --stage assimilated voda", "no stage")]
    [InlineData("diphones plan --level 4", "from 0 to 3")]
    public void Bad_options_are_explained(string arguments, string message)
    {
        Run run = Run.Hark(arguments.Split(' '));
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void Syllables_come_from_the_shipped_model_or_from_the_users()
    {
        Assert.Equal(
            ["by-strý", "bys-trý", "byst-rý"],
            Strings(Run.Hark(["syllables", "--lang", "sk", "--json", "BYSTRÝ"]).Json[0], "splits")
                .Order(StringComparer.Ordinal));

        string model = _scratch.PathOf("mine.model");
        Run.Hark(["syllables", "--lang", "sk", "--train", _scratch.Write("splits.txt", "byst-rý"), "-o", model]);
        Assert.Equal(
            "bystrý\tbyst-rý\n", Run.Hark(["syllables", "--lang", "sk", "--syllable-model", model, "bystrý"]).Output);
    }

    [Fact]
    public void Diphones_are_counted_plotted_and_planned()
    {
        string text = _scratch.Write("text.txt", Encode("Mama, mama.\nŠis du\n", "windows-1257"));
        JsonElement top = Run.Hark(["diphones", "count", "--lang", "lt", "--json", text]).Json[0];
        Assert.Equal(("m-a", 4), (top.GetProperty("diphone").GetString(), top.GetProperty("count").GetInt32()));

        Run.Hark(["diphones", "coverage", "--lang", "lt", text, "--plot", _scratch.PathOf("curve.svg")]);
        Assert.Equal("svg", XDocument.Load(_scratch.PathOf("curve.svg")).Root!.Name.LocalName);

        string plan = _scratch.PathOf("plan.tsv");
        Run.Hark(
            ["diphones", "plan", "--lang", "lt", "--phones", "--stretch", "-o", plan], "t' i _ Aa r\n"u8.ToArray());
        string[] rows = File.ReadAllLines(plan);
        Assert.Equal(8464, rows.Length - 1);
        Assert.All(
            ["Aa-r\tuse\t\t1", "t-I\tsubstitute\tt'-i\t0", "a-b\tstretch\t\t0", "t'-r\thalf-phones\tt'-i Aa-r\t0"],
            row => Assert.Contains(row, rows));
    }

    [Fact]
    public void Prompts_are_sentences_of_the_grammar_and_hold_all_its_diphones()
    {
        string[] things = ["svetlo v kuchyni", "svetlo v dome", "rádio v kuchyni", "rádio v dome"];
        string[] sentences = [.. things.SelectMany(thing => new[] { $"zapni {thing}", $"vypni {thing}" })];
        string grammar = _scratch.Write(
            "home.gram", "#JSGF V1.0; grammar g; public <a> = (zapni|vypni) (svetlo|rádio) v (kuchyni|dome);");
        string prompts = Run.Hark(["diphones", "prompts", "--lang", "sk", "-g", grammar]).Output;
        Assert.Subset(sentences.ToHashSet(), prompts.TrimEnd().Split('\n').ToHashSet());
        Assert.InRange(prompts.Count('\n'), 2, 3);
        Assert.Equal(Diphones(string.Join('\n', sentences)), Diphones(prompts));

        static string?[] Diphones(string text) =>
        [
            .. Run.Hark(["diphones", "count", "--lang", "sk", "--json"], Encoding.UTF8.GetBytes(text)).Json
                .Select(line => line.GetProperty("diphone").GetString()).Order(),
        ];
    }

    [Fact]
    public void Speech_from_the_smallest_inventory_is_understood()
    {
        string[][] rows = [.. File.ReadLines(Needs.Data("librispeech-train.tsv")).Select(line => line.Split('\t'))];
        string voice = _scratch.Write("voice.tsv", "audio\ttext\n" + string.Concat(
            rows.Where(row => row[1] == "2277").Take(25).Select(row => $"{Needs.Data(row[0])}\t{row[2]}\n")));
        (string plan, string audio) = (_scratch.PathOf("plan.tsv"), _scratch.PathOf("said.wav"));
        string text = _scratch.Write("text.txt", string.Join('\n', rows.Take(500).Select(row => row[2])));
        Run.Hark(["diphones", "plan", text, "-o", plan, "--level", "3", "--stretch"]);
        Run said = Run.Hark(["diphones", "say", voice, "turn off the kitchen lights", "--plan", plan, "-o", audio]);
        Assert.Equal(0, said.ExitCode);

        Run heard =
            Run.Hark(["recognize", "--json", "--threshold", "0", "-g", Needs.Repository("samples/home.gram"), audio]);
        Assert.Equal("turn off the kitchen lights", heard.Json[0].GetProperty("text").GetString());
    }

    [Theory]
    [InlineData("sk", "nastav teplotu na", "päťdesiatpäť")]
    [InlineData("lt", "nustatyk temperatūrą", "penkiasdešimt penki")]
    public void A_grammar_in_its_own_spelling_hears_a_synthetic_voice(string code, string command, string number)
    {
        (string spoken, string audio) = (_scratch.PathOf("spoken.wav"), _scratch.PathOf("padded.wav"));
        Run.Program(
            Needs.Program("espeak-ng", "espeak-ng"),
            ["-v", $"{code}+f2", "-s", "140", "-w", spoken, $"{command} {number}"]);
        Run.Program(Needs.Program("sox", "sox"), ["-R", spoken, "-r16000", audio, "gain", "-6", "pad", "0.3", "0.3"]);
        string grammar = _scratch.Write("home.yaml", $$"""
            language: {{code}}
            intents:
              Set:
                data:
                  - sentences: ["{{command}} {degrees}"]
            lists:
              degrees:
                range: {from: 10, to: 100, step: 45}
            """);
        JsonElement result = Run.Hark(["recognize", "--json", "--threshold", "0", "-g", grammar, audio]).Json[0];
        Assert.Equal(55, result.GetProperty("slots").GetProperty("degrees").GetInt32());
    }

    private static byte[] Encode(string text, string codePage) =>
        CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text);

    private static string[] Strings(JsonElement line, string name) =>
        [.. line.GetProperty(name).EnumerateArray().Select(item => item.GetString()!)];
}
