namespace Hark.Cli.Tests;

public sealed class HtkImportTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _tutorial = Needs.Data("ref/htk/voxforge-tutorial");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("voxforge-tutorial", 5)]
    [InlineData("voxforge-english", 12)]
    [InlineData("prosodylab", 45)]
    public void A_reference_model_recognizes_the_tutorial_recordings(string name, double mostWordErrors)
    {
        string folder = Needs.Data($"ref/htk/{name}");
        string model = Import(name switch
        {
            "voxforge-english" => [folder, "--config", Path.Combine(_tutorial, "config")],
            "prosodylab" => [folder, "--dict", SmallDictionary(Path.Combine(folder, "eng.dict"))],
            _ => [folder],
        });
        string manifest = _scratch.Write("prompts.tsv", "audio\ttext\n" + string.Concat(
            Prompts().Select((words, i) => $"{_tutorial}/audio/sample{i + 1}.wav\t{string.Join(' ', words)}\n")));

        Run run = Run.Hark(["evaluate", "--model", model, "-g", Loop(), manifest, "--threshold", "0", "--json"]);

        Assert.InRange(run.Json[0].GetProperty("wer").GetDouble(), 0, mostWordErrors);
    }

    [Fact]
    public void A_feature_file_gives_the_words_and_times_of_its_recording()
    {
        string sample = Path.Combine(_tutorial, "audio/sample6");

        Run run = Run.Hark(
            ["recognize", "--model", Import([_tutorial]), "-g", Loop(), "--json", sample + ".wav", sample + ".mfc"]);
        double[] Starts(int result) => [.. run.Json[result].GetProperty("words").EnumerateArray()
            .Select(word => word.GetProperty("start").GetDouble())];

        Assert.All(
            run.Json, result => Assert.Equal(string.Join(' ', Prompts()[5]), result.GetProperty("text").GetString()));
        Assert.All(Starts(0).Zip(Starts(1)), pair => Assert.Equal(pair.First, pair.Second, 0.031));
    }

    private string[][] Prompts() => [.. File.ReadLines(Path.Combine(_tutorial, "prompts.txt")).Take(8)
        .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..])];

    private string Loop()
    {
        string words = string.Join('|', Prompts().SelectMany(prompt => prompt).Distinct());
        return _scratch.Write("loop.gram", $"#JSGF V1.0; grammar loop; public <words> = ({words})+;");
    }

    // The whole dictionary would spend most of the test on training a guesser.
    private string SmallDictionary(string path)
    {
        HashSet<string> wanted = [.. Prompts().SelectMany(words => words)];
        return _scratch.Write(
            "small.dict",
            string.Join(
                '\n', File.ReadLines(path).Where(line => wanted.Contains(line.Split(' ')[0]) || line.Contains("OY0"))));
    }

    private string Import(string[] arguments)
    {
        string model = _scratch.PathOf("htk.hark");
        Run run = Run.Hark(["model", "import", .. arguments, "-o", model]);
        Assert.True(run.ExitCode == 0, run.Error);
        return model;
    }
}
