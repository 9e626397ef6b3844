using System.Text;
using System.Text.Json;
using System.Xml.Linq;

namespace Hark.Cli.Tests;

public sealed class LexiconCommandTests : IDisposable
{
    private const string Words =
        "lamp L AE M P\nlamps L AE M P S\nread R IY D\nread(2) R EH D\nred R EH D\n\"x\\ K S\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_built_lexicon_is_described_and_pronounces_its_words()
    {
        string lexicon = _scratch.PathOf("words.hark");
        JsonElement built =
            Run.Hark(["lexicon", "build", _scratch.Write("words.dict", Words), "-o", lexicon, "--json"]).Json[0];
        JsonElement info = Run.Hark(["lexicon", "info", lexicon, "--json"]).Json[0];
        Assert.Equal((5, new FileInfo(lexicon).Length), (Number(built, "words"), Number(built, "bytes")));
        Assert.All(
            (string[])["words", "states", "arcs", "bytes"],
            name => Assert.Equal(Number(built, name), Number(info, name)));

        Run run = Run.Hark(["pronounce", "--lexicon", lexicon, "--json"], "READ\r\n\r\nzoo\r\nlamp\r\n"u8.ToArray());
        Assert.Equal(1, run.ExitCode);
        Assert.Equal(["R IY D|R EH D", "", "L AE M P"], run.Json.Select(Pronunciations));
        Assert.Equal(["listed", null, "listed"], run.Json.Select(line => line.GetProperty("source").GetString()));
        Assert.Contains("\"zoo\" has no pronunciation", run.Error);
    }

    [Fact]
    public void Pronounce_uses_the_built_in_lexicon_under_the_users_dictionary()
    {
        string own = _scratch.Write("my.dict", "TOMATO  T AH0 M AA1 T OW2");
        Run run = Run.Hark(["pronounce", "--json", "--dict", own, "Tomato", "cafe\u0301", "-4", "Zigbee"]);
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(["Tomato", "cafe\u0301", "-4", "Zigbee"], run.Json.Select(line => Text(line, "text")));
        Assert.Equal(
            ["T AH M AA T OW", "K AH F EY", "M AY N AH S F AO R", "Z IH G B IY"],
            run.Json.Select(line => Pronunciations(line).Split('|')[0]));
        Assert.Equal(["user", "listed", "listed", "guessed"], run.Json.Select(line => Text(line, "source")));
    }

    [Fact]
    public void An_unknown_phone_is_reported_with_its_line()
    {
        string own = _scratch.Write("my.dict", "lamp L AE M P\nsofa S OW F AX");
        Run run = Run.Hark(["pronounce", "--dict", own, "lamp"]);
        Assert.Equal(2, run.ExitCode);
        Assert.StartsWith($"hark: {own}:2: \"sofa\" uses the phone \"AX\"", run.Error);
    }

    [Theory]
    [InlineData("lamp L AE M P\nsofa\n", "words.dict:2: \"sofa\" has no phones")]
    [InlineData(";;; nothing yet\n", "words.dict: the dictionary has no words")]
    public void A_failed_build_leaves_the_old_file(string dictionary, string message)
    {
        string lexicon = _scratch.Write("words.hark", "old");
        Run run = Run.Hark(["lexicon", "build", _scratch.Write("words.dict", dictionary), "-o", lexicon]);
        Assert.Equal((2, "old"), (run.ExitCode, File.ReadAllText(lexicon)));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void OpenFst_finds_exactly_the_dictionary_in_an_exported_minimal_lexicon()
    {
        string compile = Needs.Program("fstcompile", "libfst-tools");
        string text = Export("words.txt"), fst = _scratch.PathOf("words.fst");
        string[] tables = [$"--isymbols={text}.isyms", $"--osymbols={text}.osyms"];
        Assert.Equal(0, Run.Program(compile, [.. tables, text, fst]).ExitCode);
        ILookup<string, string[]> rows = Run.Program("fstprint", [.. tables, fst]).Output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.Split('\t')).ToLookup(row => row[0]);
        Assert.Equal(
            Words.Replace("(2)", "").Split('\n', StringSplitOptions.RemoveEmptyEntries).Order(),
            Paths(rows.First().Key, "", "").Order());

        IEnumerable<string> Paths(string state, string word, string phones) =>
            rows[state].SelectMany(row => row.Length == 1
            ? [word.Replace("<eps>", "") + phones.Replace(" <eps>", "")]
            : Paths(row[1], word + row[2], $"{phones} {row[3]}"));
    }

    [Fact]
    public void Graphviz_draws_an_exported_lexicon()
    {
        Run drawn = Run.Program(Needs.Program("dot", "graphviz"), ["-Tsvg", Export("words.dot")]);
        string[] labels = [.. XDocument.Parse(drawn.Output).Descendants()
            .Where(e => e.Name.LocalName == "text").Select(e => e.Value)];
        Assert.Contains("l:L AE M P", labels);
        Assert.Contains("\":K S", labels);
        Assert.Contains("\\:ε", labels);
        Assert.Contains(labels, label => label.EndsWith("/ IY D | EH D", StringComparison.Ordinal));
    }

    [Fact]
    public void Evaluate_finds_new_forms_easier_than_new_lemmas()
    {
        // Each stem has its own unpredictable stress, so only its other forms can tell how a form is said.
        var random = new Random(1);
        var dictionary = new StringBuilder();
        foreach (string stem in Enumerable.Range(0, 60).Select(_ => random.GetString("abdeklmnoprstu", 6)))
        {
            int stress = random.Next(stem.Length);
            foreach (string word in " a u om ih ami ov e ah oma".Split(' ').Select(ending => stem + ending))
            {
                string phones = string.Join(' ', word.Select((letter, i) => i == stress ? $"{letter}:" : $"{letter}"));
                dictionary.AppendJoin('\t', word, phones, stem);
                dictionary.Append('\n');
            }
        }

        string path = _scratch.Write("forms.tsv", dictionary.ToString()), plot = _scratch.PathOf("size.svg");
        JsonElement[] rows =
            Run.Hark(["lexicon", "evaluate", path, "--guesser", "--points", "2", "--plot", plot, "--json"]).Json;
        Assert.Equal(60, Number(Row(rows, "random", "minimal"), "refused"));
        Assert.All((string[])["super", "decision-trees", "combined"], method =>
        {
            Assert.InRange(Number(Row(rows, "random", method), "right"), 45, 60);
            Assert.InRange(Number(Row(rows, "lemma", method), "right"), 0, 30);
        });
        Assert.Equal(
            [300, 600, 300, 600], rows.Where(row => Text(row, "table") == "size").Select(row => Number(row, "words")));
        Assert.Equal(4, XDocument.Load(plot).Descendants().Count(element => element.Name.LocalName == "polyline"));
    }

    [Fact]
    public void Unseen_Slovene_forms_do_at_least_as_well_as_in_the_paper()
    {
        string path = Needs.Data("ref/lexicons/slovene-stress.tsv");
        JsonElement super =
            Row(Run.Hark(["lexicon", "evaluate", path, "--points", "0", "--json"]).Json, "random", "super");
        double accepted = Number(super, "right") + Number(super, "wrong");
        Assert.InRange(accepted / Number(super, "words"), 0.918, 1);
        Assert.InRange(Number(super, "wrong") / accepted, 0, 0.063);
    }

    private static long Number(JsonElement line, string name) => line.GetProperty(name).GetInt64();

    private static string? Text(JsonElement line, string name) => line.GetProperty(name).GetString();

    private static string Pronunciations(JsonElement line) =>
        string.Join('|', line.GetProperty("pronunciations").EnumerateArray());

    private static JsonElement Row(JsonElement[] rows, string split, string method) =>
        rows.Where(row => Text(row, "table") == "unseen")
            .Single(row => Text(row, "split") == split && Text(row, "method") == method);

    private string Export(string name)
    {
        string lexicon = _scratch.PathOf("words.hark");
        string dictionary = _scratch.Write("words.dict", Words);
        Assert.Equal(0, Run.Hark(["lexicon", "build", dictionary, "--minimal", "-o", lexicon]).ExitCode);
        Assert.Equal(0, Run.Hark(["lexicon", "export", lexicon, "-o", _scratch.PathOf(name)]).ExitCode);
        return _scratch.PathOf(name);
    }
}
