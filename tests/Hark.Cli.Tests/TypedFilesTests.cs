using Hark.Phonetics.Lexicons;
using Hark.Training.Corpora;

namespace Hark.Cli.Tests;

/// <summary>Tables as people type and save them, and as Hark writes them for a spreadsheet.</summary>
public sealed class TypedFilesTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("audio\ttext\tslots\na.wav\thi\troom=hall, west, level=5")]
    [InlineData("audio,text,slots\na.wav,hi,room=hall, west,level=5,,")]
    [InlineData("audio,text,slots\na.wav,hi,\"room=hall, west;level=5\"")]
    public void Slots_may_be_parted_by_commas(string text) => Assert.Equal(
        "room=hall,west;level=5",
        string.Join(';', Manifest.Parse(text, "m.csv")[0].Slots.Select(slot => $"{slot.Key}={slot.Value}"))
            .Replace(" ", ""));

    [Theory]
    [InlineData("sep=;\nword;phones\nhark;HH AA R K\nlark;L AA R K")]
    [InlineData("sep=|\nhark|HH AA R K\nlark|L AA R K")]
    [InlineData("Our words\n\nWord,Pronunciation\nhark,HH AA R K\nlark,L AA R K")]
    [InlineData("Birds, 2024;\n;\nphones;word\nHH AA R K;hark\nL AA R K;lark")]
    [InlineData("Kitchen words\nhark,HH AA R K\nlark,L AA R K")]
    [InlineData("Kitchen words,\nhark,HH AA R K\nlark,L AA R K")]
    public void A_dictionary_may_have_a_title_and_name_its_separator(string text) => Assert.Equal(
        ["hark HH AA R K", "lark L AA R K"],
        DictionaryReader.Parse(text, "d.csv").Select(entry => $"{entry.Word} {string.Join(' ', entry.Phones)}"));

    [Fact]
    public void A_formula_stays_text_and_is_read_back_as_it_was()
    {
        string table = Run.Hark(["pronounce", "=1+1"]).Output;

        Assert.StartsWith(" =1+1\t", table);
        Assert.Equal("=1+1", DictionaryReader.Parse(table, "table")[0].Word);
    }

    [Theory]
    [InlineData("[noise]", 1, "no words")]
    [InlineData("go", 200, "256 letters")]
    [InlineData("go ", 40, "30 words")]
    public void Enroll_checks_its_words_before_it_records(string part, int times, string cause)
    {
        string phrase = string.Concat(Enumerable.Repeat(part, times));
        Run run = Run.Hark(["enroll", "stop", phrase, "--device", "-", "-o", _scratch.PathOf("out.hark")]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error);
        Assert.DoesNotContain("Say", run.Error);
    }
}
