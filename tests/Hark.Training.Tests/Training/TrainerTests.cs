using Hark.Core.Storage;
using Hark.Training.Corpora;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Training.Tests.Training;

public sealed class TrainerTests : IDisposable
{
    private readonly ToneCorpus _corpus = new(36, wordsEach: 1);
    private readonly List<string> _warnings = [];

    public void Dispose() => _corpus.Dispose();

    [Theory]
    [InlineData(nameof(UnitKind.Word))]
    [InlineData(nameof(UnitKind.Syllable))]
    [InlineData(nameof(UnitKind.Phone))]
    [InlineData(nameof(UnitKind.Triphone))]
    [InlineData(nameof(UnitKind.ContextSyllable))]
    public void Every_kind_of_unit_recognizes_new_takes_and_ignores_the_number_of_threads(string kind)
    {
        TrainingOptions options = OptionsFor(Enum.Parse<UnitKind>(kind));
        TrainedModel trained = Train(options, threads: 1);
        var recognizer = new Recognizer(trained.Open("tones"), trained.Phrases(), new() { Threshold = 0 });

        Assert.All(ToneCorpus.Words, word => Assert.Equal(word, recognizer.Recognize(_corpus.Say(word).Audio).Text));
        Assert.Equal(trained.Bytes, Train(options, threads: 3).Bytes);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_word_never_recorded_is_spelt_in_kept_syllables_and_heard_in_new_contexts()
    {
        TrainedModel trained = Train(OptionsFor(UnitKind.ContextSyllable));
        File.WriteAllText(_corpus.PathOf("more.dic"), "mikas m i k a s\n");
        Model model = trained.Open("tones").WithDictionary(_corpus.PathOf("more.dic"));
        var recognizer = new Recognizer(
            model, Grammar.Parse("#JSGF V1.0; grammar g; public <w> = mikas | mito | mas;"), new() { Threshold = 0 });

        Assert.Equal("m.i k.a s", model.Pronouncer.Pronounce("mikas")[0].ToString());
        Assert.Equal("mikas", recognizer.Recognize(_corpus.Say("mikas").Audio).Text);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(16)]
    public void A_run_that_is_stopped_resumes_to_the_same_model(int stopAfter)
    {
        (TrainingOptions options, string checkpoint) =
            (OptionsFor(UnitKind.ContextSyllable), _corpus.PathOf("checkpoint"));
        Stop(options, checkpoint, stopAfter);
        List<string> progress = [];

        TrainedModel resumed = Train(options, checkpoint: checkpoint, progress: progress.Add);

        Assert.StartsWith($"resuming after step {stopAfter} ", progress[1]);
        Assert.Equal(Train(options).Bytes, resumed.Bytes);
    }

    [Fact]
    public void A_checkpoint_that_is_damaged_or_from_other_recordings_is_not_used()
    {
        (TrainingOptions options, string checkpoint) = (OptionsFor(UnitKind.Word), _corpus.PathOf("checkpoint"));
        Stop(options, checkpoint, 3);
        Assert.Equal(
            Train(options, rows: _corpus.Rows[6..]).Bytes,
            Train(options, rows: _corpus.Rows[6..], checkpoint: checkpoint).Bytes);

        File.WriteAllBytes(checkpoint, File.ReadAllBytes(checkpoint)[..500]);
        Assert.Equal(Train(options).Bytes, Train(options, checkpoint: checkpoint).Bytes);
        Assert.Contains("the checkpoint is damaged", Assert.Single(_warnings));
    }

    [Fact]
    public void What_cannot_be_used_is_named_skipped_and_counted()
    {
        ManifestRow[] bad =
        [
            _corpus.Say("tis") with { Audio = _corpus.PathOf("missing.wav") },
            _corpus.Say("tis") with { Text = string.Join(' ', Enumerable.Repeat("kami", 12)) },
            _corpus.Say("tis") with { Text = "" },
            _corpus.Say("mikas"),
            _corpus.Say() with { Text = "mas" },
        ];
        var log = new TrainingLog("tones.tsv", warn: _warnings.Add);

        TrainedModel trained =
            new Trainer(OptionsFor(UnitKind.Word), new Workers(2), log).Train([.. _corpus.Rows, .. bad]);

        Assert.Equal((36, 5, 1), (trained.Recordings.Length, log.SkippedRecordings, log.UnreadableRecordings));
        Assert.Equal(["mikas"], log.SkippedUnits);
        Assert.All(
            bad,
            row => Assert.Single(_warnings, warning =>
                warning.StartsWith($"tones.tsv:{row.Line}: skipped {row.Audio}", StringComparison.Ordinal)));
        Assert.Empty(trained.Open("tones").Lexicon.Spell("mikas"));
    }

    [Fact]
    public void The_quality_score_counts_how_often_a_unit_is_heard_for_what_it_is()
    {
        TrainedModel trained = Train(OptionsFor(UnitKind.Phone));
        Recording[] swapped =
            [.. trained.Recordings.Select(take => take.Words[0] == "tis" ? take with { Words = ["mas"] } : take)];

        Assert.DoesNotContain(
            UnitQuality.Measure(trained.Open("tones"), trained.Recordings, new Workers(2)), unit => unit.IsWeak);
        UnitQuality m =
            UnitQuality.Measure(trained.Open("tones"), swapped, new Workers(2)).Single(unit => unit.Unit == "m");
        Assert.Equal((24, 18), (m.Occurrences, m.Correct));
    }

    [Fact]
    public void Damage_under_a_checkpoints_checksum_is_noticed_or_harmless()
    {
        (TrainingOptions options, string path) = (OptionsFor(UnitKind.Triphone), _corpus.PathOf("checkpoint"));
        ManifestRow[] rows = _corpus.Rows[..6];
        options = options with { Units = options.Units with { LeastExamples = 1 } };
        Stop(options, path, 18, rows);
        ModelFile sound = Model.ReadFile(path);
        (string tag, ReadOnlyMemory<byte> section) = sound.ToSections().Single();
        Fuzz.Run(20, random =>
        {
            File.WriteAllBytes(path, sound.With(tag, Fuzz.Bytes(section.Span, random)));
            var log = new TrainingLog("tones.tsv", warn: warning => throw new HarkException(null, warning));
            new Trainer(options, new Workers(1), log).Train(rows, path);
        });
    }

    [Fact]
    public void A_damaged_phone_map_is_refused_or_can_be_trained_with() => Fuzz.Run(20, random =>
    {
        string map = Fuzz.Text("stop k t\n# the rest\nvowel a i o", random, "<sil> m", "k.a s", " a");
        File.WriteAllText(_corpus.PathOf("map"), map);
        TrainingOptions options = OptionsFor(UnitKind.Syllable);
        Train(
            options with { Units = options.Units with { PhoneMap = _corpus.PathOf("map"), SyllableThreshold = 1 } },
            rows: _corpus.Rows[..6]);
    });

    private TrainingOptions OptionsFor(UnitKind kind) =>
        new(new UnitOptions(kind) { DictionaryPath = _corpus.DictionaryPath }) { Augment = false, Mixtures = 2 };

    private TrainedModel Train(
        TrainingOptions options, int threads = 2, ManifestRow[]? rows = null, string? checkpoint = null,
        Action<string>? progress = null) =>
        new Trainer(options, new Workers(threads), new TrainingLog("tones.tsv", progress, _warnings.Add))
            .Train(rows ?? _corpus.Rows, checkpoint);

    private void Stop(TrainingOptions options, string checkpoint, int afterStep, ManifestRow[]? rows = null) =>
        Assert.Throws<OperationCanceledException>(() =>
        Train(options, rows: rows, checkpoint: checkpoint, progress: line =>
        {
            if (line.StartsWith($"[{afterStep}/", StringComparison.Ordinal))
            {
                throw new OperationCanceledException();
            }
        }));
}
