using Hark.Core.Acoustics;
using Hark.Core.Confidence;
using Hark.Core.Features;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Phonetics.Languages;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;
using Hark.Training.Units;

namespace Hark.Training.Recipes;

/// <summary>Turns transcribed recordings into a quantized model.</summary>
internal sealed class Trainer(TrainingOptions options, Workers workers, TrainingLog log)
{
    // Past this, a corpus has variety enough of its own.
    private const double MaxAugmentedSeconds = 1200;

    private static readonly Perturbation[] Perturbations = [new(90), new(110), new(100, NoiseDb: 25)];

    /// <summary>
    /// Trains a model. With a <paramref name="checkpointPath"/>, it resumes from that file and keeps it up to date.
    /// </summary>
    public TrainedModel Train(IReadOnlyList<ManifestRow> rows, string? checkpointPath = null)
    {
        var vocabulary = new TrainingVocabulary(options.Units);
        var corpus = new Corpus(rows, workers, log);
        log.Progress($"reading {rows.Count} recordings");
        FeatureOptions features = corpus.ChooseFeatures(options.SampleRate);
        FeatureExtractor NewListener() => new(features, new EnergyDetector(features.Filters));

        UnitSelection selection = UnitSelection.For(corpus.Read(NewListener), vocabulary, options.Units, log);
        Recording[] originals = selection.Recordings;
        if (options.Augment
            ?? originals.Sum(recording => recording.Frames) * features.FrameSeconds <= MaxAugmentedSeconds)
        {
            selection = selection with
            {
                Recordings = [.. originals, .. corpus.Perturb(originals, Perturbations, NewListener)],
            };
        }

        var recipe = new Recipe(options, selection);
        Draft draft = Follow(
            recipe, selection, checkpointPath is null ? null : new Checkpoint(checkpointPath, options, selection));
        HashSet<Recording> misfits = [.. selection.Recordings.Where((_, i) => draft.IsMisfit(i))];
        Recording[] used = log.Sift(originals, recording => !misfits.Contains(recording) ? null
            : draft.Set.TrellisOf(recording.Words).LeastFrames > recording.Frames ? Misfit.TooShort : Misfit.Cause);
        var sections = new OrderedDictionary<string, ReadOnlyMemory<byte>>
        {
            [FeatureOptions.Tag] = features.Write(),
            [PhoneSet.Tag] = draft.Set.Describe(draft.Stays).Write(),
            [MixtureTable.Tag] = MixtureQuantizer.Quantize(draft.Mixtures),
            [SearchOptions.Tag] = recipe.Search.Write(),
            [UnitSpelling.Tag] = selection.Spelling.Write(),
        };
        DictionaryEntry[] entries =
            [.. from word in selection.Final.Lexicon from way in word.Value select new DictionaryEntry(word.Key, way)];
        sections = new([.. sections, .. LexiconBuilder.Build(entries, new LexiconOptions(Minimal: true)).Sections]);
        if (options.Units.Kind == UnitKind.Word && OwnConfidence.IsOneVoice(used))
        {
            sections[GarbageModel.Tag] =
                OwnConfidence.Garbage([.. selection.Recordings.Where(one => !misfits.Contains(one))]).Write();
        }

        var uncalibrated = new Model(new ModelFile(ModelFile.Pack(sections), "the model in training"));
        sections[ConfidenceModel.Tag] = OwnConfidence.For(uncalibrated, used, workers).Write();
        return new TrainedModel(ModelFile.Pack(sections), selection.Final, used);
    }

    private Draft Follow(Recipe recipe, UnitSelection selection, Checkpoint? checkpoint)
    {
        var steps = new Steps(selection.Recordings, recipe.FloorShare, workers);
        List<TrainingStep> plan = recipe.Plan(steps);
        (Draft draft, int done) = checkpoint?.Load(log) ?? (steps.Start(selection.First, recipe.Start), 0);
        if (done > 0)
        {
            log.Progress($"resuming after step {done} of {plan.Count}");
        }

        for (; done < plan.Count; done++)
        {
            draft = plan[done].Run(draft);
            checkpoint?.Save(draft, done + 1);
            string likelihood = plan[done].IsPass
                ? FormattableString.Invariant($": log-likelihood {steps.LogLikelihood:0.000} a frame")
                : "";
            log.Progress($"[{done + 1}/{plan.Count}] {plan[done].Stage}{likelihood}");
        }

        return draft;
    }
}
