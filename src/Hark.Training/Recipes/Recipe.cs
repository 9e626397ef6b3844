using Hark.Core.Search;
using Hark.Training.Units;

namespace Hark.Training.Recipes;

/// <summary>One step of a recipe. A stage is a run of passes with the same name.</summary>
internal sealed record TrainingStep(string Stage, Func<Draft, Draft> Run, bool IsPass = false);

/// <summary>
/// The steps and settings that suit each kind of unit, as measured on speakers held out of training sets.
/// </summary>
/// <param name="options">What the user asked for.</param>
/// <param name="selection">The units and the recordings, perturbed copies included.</param>
internal sealed class Recipe(TrainingOptions options, UnitSelection selection)
{
    private const int MaxTiedStates = 4000;
    private const double FramesPerGaussian = 40, FramesPerTiedState = 80, LeastTyingGain = 600;

    private readonly UnitKind _kind = options.Units.Kind;

    // Copies add less than new recordings would, so limits in frames are raised in proportion.
    private readonly double _copies =
        selection.Recordings.Length / (double)selection.Recordings.Count(recording => !recording.IsCopy);

    /// <summary>An even split suits a word said alone, but misleads the phones of a sentence.</summary>
    public TrainingStart Start => options.Start ?? (Words ? TrainingStart.KMeans : TrainingStart.Flat);

    public double FloorShare => Words ? 0.1 : 0.02;

    public SearchOptions Search => new()
    {
        Beam = Words ? 400 : 250,
        MaxTokens = 2000,
        FrameStride = 1,
        LanguageWeight = _kind switch { UnitKind.Phone => 7, UnitKind.Syllable => 10, _ => 13 },
        WordPenalty = 3,
        PhonePenalty = 0,
        SilencePenalty = 3,
        NoisePenalty = 5,
        NetworkWeight = 0,
    };

    private bool Words => _kind == UnitKind.Word;

    public List<TrainingStep> Plan(Steps steps)
    {
        List<TrainingStep> plan = [];
        double leastFrames = 1;
        void Passes(string stage, int count, bool bestOnly = false)
        {
            double least = leastFrames;
            plan.AddRange(
                Enumerable.Repeat(
                    new TrainingStep(stage, draft => steps.Pass(draft, bestOnly, least), IsPass: true), count));
        }

        string units = Words ? "words" : "phones";
        bool flat = Start == TrainingStart.Flat;
        Passes($"{units}, Viterbi", flat ? 0 : 4, bestOnly: true);
        Passes($"{units}, Baum-Welch", flat ? 10 : 3);
        plan.Add(new TrainingStep("checking the transcripts", steps.Screen));

        // From here on a state starts as a copy of a well-trained one, which a handful of frames would only spoil.
        leastFrames = Words ? 2 : 8 * _copies;
        if (options.Units.HasSyllables)
        {
            plan.Add(new TrainingStep("joining phones into syllables", draft => Steps.Join(draft, selection.Final)));
            Passes($"{units = "syllables"}, Baum-Welch", 3);
        }

        if (options.Units.HasContexts)
        {
            var limits = new TyingLimits(
                options.TiedStates ?? MaxTiedStates,
                FramesPerTiedState * _copies,
                options.TiedStates is null ? LeastTyingGain * _copies : 0);
            plan.Add(new TrainingStep("tying states by their contexts", draft => steps.Tie(draft, limits)));
            Passes($"{units += " in context"}, Baum-Welch", 3);
        }

        int most = options.Mixtures ?? _kind switch { UnitKind.Word => 8, UnitKind.Phone => 32, _ => 16 };
        for (int size = 2; size / 2 < Math.Max(most, 4); size *= 2)
        {
            // Silence stands for every kind of background, so it grows even when speech may not.
            int speech = Math.Min(size, most), fillers = Words ? Math.Min(size, 4) : 2 * size;
            plan.Add(new TrainingStep(
                "splitting Gaussians", draft => Steps.Split(draft, speech, fillers, FramesPerGaussian * _copies)));
            string grown = size / 2 < most ? $"mixtures of {speech}" : $"silence mixtures of {fillers}";
            Passes($"{units}, Baum-Welch, {grown}", Words ? 3 : 4);
        }

        plan.Add(new TrainingStep("smoothing variances", draft => Steps.Smooth(draft, (Words ? 60 : 10) * _copies)));
        return plan;
    }
}
