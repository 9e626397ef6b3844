using System.Globalization;
using Hark.Training.Alignment;
using Hark.Training.Corpora;
using Hark.Training.Units;

namespace Hark.Training.Tests.Training;

public class AlignmentTests
{
    private static readonly Timing Example = new(
        [new("\"áno\"", [new("a:", 0.1, 0.25), new("J\\", 0.25, 0.3)]), new("'em", [new("m", 0.4, 0.5)])], 0.5);

    [Fact]
    public void The_English_model_finds_the_word_boundaries_that_flite_made()
    {
        string flite = Needs.Program("flite", "flite");
        using var scratch = new Scratch();
        var aligner = new Aligner(Model.English);
        List<double> errors = [];
        foreach (string voice in new[] { "slt", "rms", "kal16" })
        {
            foreach (string text in new[] { "please switch those kitchen lights off now",
                "my father bought seven green chairs", "she moves big boxes home each night" })
            {
                // flite prints each phone with its end, and a pause first.
                double[] ends = [.. Run.Program(flite,
                    ["-voice", voice, "-psdur", "-t", text, "-o", scratch.PathOf("a.wav")]).Output
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .Select(phone => double.Parse(phone.Split(':')[1], CultureInfo.InvariantCulture))];
                aligner.Extractor.Hear(scratch.PathOf("a.wav"));
                TimedWord[] words = aligner.Align(text.Split(' ')).Words;
                Assert.Equal(ends.Length - 2, words.Sum(word => word.Phones.Length));
                errors.AddRange(
                    words.Select((word, i) => word.Whole.Start - ends[words[..i].Sum(before => before.Phones.Length)]));
            }
        }

        Assert.InRange(errors.Order().ElementAt(errors.Count / 2), -0.007, 0.007);
        Assert.InRange(errors.Count(error => Math.Abs(error) <= 0.025) / (double)errors.Count, 0.8, 1);
    }

    [Theory]
    [InlineData("reed", "R IY D")]
    [InlineData("red", "R EH D")]
    public void The_pronunciation_that_was_spoken_is_chosen(string spoken, string phones)
    {
        using var scratch = new Scratch();
        Run.Program(
            Needs.Program("flite", "flite"),
            ["-voice", "rms", "-t", $"they {spoken} books", "-o", scratch.PathOf("a.wav")]);
        var aligner = new Aligner(Model.English);
        aligner.Extractor.Hear(scratch.PathOf("a.wav"));

        Assert.Equal(
            phones.Split(' '), aligner.Align(["they", "read", "books"]).Words[1].Phones.Select(phone => phone.Label));
    }

    [Fact]
    public void The_segmenter_settles_on_known_boundaries_with_no_model()
    {
        using var corpus = new ToneCorpus(60, wordsEach: 3);
        var phones = new UnitOptions(UnitKind.Phone) { DictionaryPath = corpus.DictionaryPath };

        SegmentedCorpus found = Segmenter.Run(corpus.Rows, phones, null, new Workers(2), new TrainingLog("tones"));

        double[] errors = [.. found.Recordings.SelectMany(one => one.Timing.Words.SelectMany(word => word.Phones)
            .Zip(corpus.PhoneStarts[one.Row.Audio], (phone, start) => Math.Abs(phone.Start - start)))];
        Assert.Equal(60, found.Recordings.Length);
        Assert.InRange(found.Shifts.Count, 1, 6);
        Assert.InRange(errors.Average(), 0, 0.025);
    }

    [Fact]
    public void Praat_reads_a_TextGrid()
    {
        using var scratch = new Scratch();
        scratch.Write("a.TextGrid", LabelFiles.TextGrid(Example));
        string script = scratch.Write("list.praat", """
            Read from file: "a.TextGrid"
            for tier to 2
                count = Get number of intervals: tier
                for i to count
                    label$ = Get label of interval: tier, i
                    stop = Get end time of interval: tier, i
                    appendInfo: label$, "=", stop, " "
                endfor
            endfor
            """);

        Run praat = Run.Program(Needs.Program("praat", "praat"), ["--no-pref-files", "--run", script]);

        Assert.Equal("=0.1 \"áno\"=0.3 =0.4 'em=0.5 =0.1 a:=0.25 J\\=0.3 =0.4 m=0.5", praat.Output.Trim());
    }

    [Fact]
    public void Htk_labels_count_in_hundreds_of_nanoseconds_and_escape_names() => Assert.Equal(
        """
        0 1000000 sil
        1000000 2500000 a: \"áno\"
        2500000 3000000 J\\
        3000000 4000000 sil
        4000000 5000000 m "'em"

        """,
        LabelFiles.Htk(Example));

    [Fact]
    public void Recordings_of_the_same_name_get_label_files_of_their_own()
    {
        using var scratch = new Scratch();
        string[] files =
            [scratch.Write("ann/1.wav", ""), scratch.Write("bob/1.wav", ""), scratch.Write("bob/1.flac", "")];
        IReadOnlyList<ManifestRow> rows =
            Manifest.Parse("audio\ttext\n" + string.Concat(files.Select(file => $"{file}\tyes\n")), "m.tsv");

        Assert.Equal(["ann/1", "bob/1", "bob/1.line4"], LabelFiles.Names(rows).Values);
    }
}
