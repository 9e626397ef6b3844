using System.Diagnostics;
using System.Text.Json;
using Hark.IO.Audio;

namespace Hark.Cli.Tests;

public sealed class TrainingCommandTests : IDisposable
{
    private static readonly string[] Digits =
        ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];

    private readonly Scratch _scratch = new();

    private string ModelPath => _scratch.PathOf("out.hark");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Five_takes_of_words_in_any_alphabet_make_a_small_model_that_rejects_other_words()
    {
        string[] names = ["ноль", "一", "δύο", "três", "fyra", "päť", "šeši"];
        Run run = Run.Hark(
            ["train", Takes("train", "theo", 0..5, names), "--units", "word", "--lang", "xx", "-o", ModelPath,
                "--json"]);
        JsonElement score = Evaluate(Takes("test", "theo", 5..15, [.. names, "", "", ""]), names, "--model", ModelPath);

        Assert.Equal(0, run.ExitCode);
        Assert.InRange(run.Json[0].GetProperty("bytes").GetInt32(), 1, 32 << 10);
        Assert.InRange(score.GetProperty("correct").GetDouble(), 90, 100);
        Assert.InRange(score.GetProperty("false_accept").GetDouble(), 0, 45);
        Assert.Equal(["out.hark"], Directory.GetFiles(_scratch.Folder, "out*").Select(Path.GetFileName));
    }

    [Fact]
    public void A_failed_run_leaves_the_old_model_and_an_input_is_never_the_output()
    {
        string manifest = _scratch.Write("m.tsv", "audio\ttext\nmissing.wav\tyes\n");
        File.WriteAllText(ModelPath, "old");

        Run failed = Run.Hark(["train", manifest, "-o", ModelPath]);
        Run onto = Run.Hark(["adapt", manifest, "-o", manifest]);

        Assert.Equal((2, 2), (failed.ExitCode, onto.ExitCode));
        Assert.Contains("m.tsv:2: skipped", failed.Error);
        Assert.Contains("one of the inputs", onto.Error);
        Assert.Equal("old", File.ReadAllText(ModelPath));
    }

    [Fact]
    public void A_run_that_is_killed_goes_on_to_the_same_model()
    {
        string[] train = ["train", Takes("train", "theo", 0..10, Digits), "--units", "phone", "-o"];
        string[] command = [.. Run.HarkCommand, .. train, ModelPath];
        using (Process first = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardError = true,
        })!)
        {
            while (!first.StandardError.ReadLine()!.StartsWith("[3/", StringComparison.Ordinal))
            {
            }

            first.Kill();
            first.WaitForExit();
        }

        Assert.False(File.Exists(ModelPath));
        Assert.Contains("resuming after step", Run.Hark([.. train, ModelPath]).Error);
        Run.Hark([.. train, _scratch.PathOf("whole.hark")]);
        Assert.Equal(File.ReadAllBytes(_scratch.PathOf("whole.hark")), File.ReadAllBytes(ModelPath));
    }

    [Fact]
    public void Twenty_recordings_adapt_the_English_model_to_a_speaker()
    {
        string test = Takes("test", "george", 5..10, Digits);
        Run.Hark(["adapt", Takes("train", "george", 0..2, Digits), "-o", ModelPath]);

        double before = Evaluate(test, Digits, "--threshold", "0").GetProperty("wer").GetDouble();
        double after = Evaluate(test, Digits, "--threshold", "0", "--model", ModelPath).GetProperty("wer").GetDouble();

        Assert.InRange(after, 0, 0.6 * before);
    }

    [Fact]
    public void A_Slovak_model_pronounces_new_words_in_its_own_phones()
    {
        string espeak = Needs.Program("espeak-ng", "espeak-ng");
        string Say(string word, int speed)
        {
            string path = _scratch.PathOf($"{word}{speed}.wav");
            Run.Program(espeak, ["-v", "sk", "-s", $"{speed}", "-w", path, word]);
            return path;
        }

        string[] words = ["voda", "doma", "sova", "malo", "lesa", "meno"];
        string manifest = _scratch.Write("sk.tsv", "audio\ttext\n" + string.Concat(
            from word in words from speed in new[] { 120, 140, 160 } select $"{Say(word, speed)}\t{word}\n"));
        Run.Hark(["train", manifest, "--units", "phone", "--lang", "sk", "-o", ModelPath]);
        string[] recognize = ["recognize", "--model", ModelPath, "--threshold", "0", "--json", "-g",
            _scratch.Write("g.txt", "voda\nsalva\nmeno"), Say("salva", 130)];

        Assert.Equal("salva", Run.Hark(recognize).Json[0].GetProperty("text").GetString());
        Assert.Equal("salva", Run.Hark([.. recognize, "--lang", "sk"]).Json[0].GetProperty("text").GetString());
        Assert.Contains("trained for the language \"sk\"", Run.Hark([.. recognize, "--lang", "lt"]).Error);
    }

    [Fact]
    public void Align_does_the_rest_when_a_file_is_missing_or_a_transcript_cannot_fit()
    {
        string seven = Needs.Data("digits/7_lucas_0.wav");
        string manifest = _scratch.Write(
            "m.tsv", $"audio\ttext\nmissing.wav\tyes\n{seven}\tSeven.\n{seven}\t{string.Join(' ', Digits)}\n");

        Run run = Run.Hark(
            ["align", manifest, "--json", "--textgrid", _scratch.PathOf("out"), "--htk", _scratch.PathOf("out")]);

        JsonElement word = Assert.Single(Assert.Single(run.Json).GetProperty("words").EnumerateArray());
        Assert.Equal("Seven", word.GetProperty("word").GetString());
        Assert.Equal(["S", "EH", "V", "AH", "N"], word.GetProperty("phones").EnumerateArray()
            .Select(phone => phone.GetProperty("phone").GetString()));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("recordings aligned: 1; recordings skipped: 2", run.Error);
        Assert.Equal(2, Directory.GetFiles(_scratch.PathOf("out")).Length);
    }

    [Fact]
    public void Cross_validation_compares_kinds_of_unit_in_a_table_and_a_plot()
    {
        string plot = _scratch.PathOf("units.svg");

        Run run = Run.Hark(
            ["evaluate", Takes("all", "jackson", 0..6, Digits[..4]), "--folds", "2", "--units", "word,phone", "--plot",
                plot, "--json"]);

        Assert.Equal(["word", "phone"], run.Json.Select(row => row.GetProperty("unit_kind").GetString()));
        Assert.All(run.Json, row => Assert.InRange(row.GetProperty("word_accuracy").GetDouble(), 85, 100));
        Assert.Contains("phone: ", File.ReadAllText(plot));
    }

    [Fact]
    public void Enroll_refuses_bad_takes_goes_on_after_a_break_and_names_confusable_words()
    {
        float[] Take(int digit, int take) =>
            AudioReader.ReadAll(Needs.Data($"digits/{digit}_jackson_{take}.wav"), 16000);
        Run Enroll(params float[][] takes)
        {
            var random = new Random(1);
            float[] gap = new float[16000], stream = [.. gap, .. takes.SelectMany(take => take.Concat(gap))];
            WavWriter.Write(
                _scratch.PathOf("in.wav"), Array.ConvertAll(stream, sample => sample + random.Next(-20, 21)), 16000);
            return Run.Hark(
                ["enroll", "nine", "nein", "s=6", "--takes", "3", "--device", "-", "-o", ModelPath, "--json"],
                File.ReadAllBytes(_scratch.PathOf("in.wav")));
        }

        Run first = Enroll(
            new float[16000 * 5], Array.ConvertAll(Take(9, 0), sample => sample * 40), Take(9, 0), Take(9, 1),
            Take(6, 0), Take(9, 2));
        byte[] kept = File.ReadAllBytes(_scratch.PathOf("out-takes/nine-1.wav"));
        Run second = Enroll(Take(9, 3), Take(6, 1), Take(9, 4), Take(9, 5), Take(6, 2));

        Assert.Equal((1, 0), (first.ExitCode, second.ExitCode));
        Assert.Contains("refused: nothing was heard", first.Error);
        Assert.Contains("refused: it was so loud that it clipped", first.Error);
        Assert.Equal(kept, File.ReadAllBytes(_scratch.PathOf("out-takes/nine-1.wav")));
        Assert.Equal(10, File.ReadAllLines(_scratch.PathOf("out-takes/takes.tsv")).Length);
        Assert.Equal(
            ["nein", "nine", null], second.Json[..3].Select(word => word.GetProperty("confusable_with").GetString()));
        Assert.Equal(3, second.Json[3].GetProperty("units").GetInt32());
    }

    // A manifest of one speaker's digits under other names.
    private string Takes(string name, string speaker, Range takes, string[] words) =>
        _scratch.Write($"{name}.tsv", "audio\ttext\n" + string.Concat(
        from word in words.Index()
        from take in Enumerable.Range(0, 20).Take(takes)
        select $"{Needs.Data($"digits/{word.Index}_{speaker}_{take}.wav")}\t{word.Item}\n"));

    private JsonElement Evaluate(string manifest, string[] words, params string[] options) =>
        Run.Hark(["evaluate", manifest, "-g", _scratch.Write("words.txt", string.Join('\n', words)), "--json",
            .. options]).Json[0];
}
