using Hark.Core.Search;
using Hark.Training.Units;

namespace Hark.Training.Recipes;

/// <summary>One step of a recipe. A stage is a run of passes with the same name.</summary>
internal sealed record Step(string Stage, Func<Draft, Draft> Run, bool IsPass = false);

/// <summary>The steps and settings that suit each kind of unit, as measured on speakers held out of training sets.</summary>
/// <param name="options">What the user asked for.</param>
/// <param name="selection">The units and the recordings, perturbed copies included.</param>
internal sealed class Recipe(TrainingOptions options, UnitSelection selection)
{
    private readonly bool _words = options.Units.Kind == UnitKind.Word;

    // Copies add less than new recordings would, so limits in frames are raised in proportion.
    private readonly double _copies = selection.Recordings.Length / (double)selection.Recordings.Count(recording => !recording.IsCopy);

    public double FloorShare => Tune.Get("FLOOR", _words ? 0.1 : 0.02);

    public SearchOptions Search => new()
    {
        Beam = Tune.Get("BEAM", _words ? 400 : 200),
        FrameStride = 1,
        LanguageWeight = Tune.Get("LW", 10),
        WordPenalty = Tune.Get("WP", 3),
        SilencePenalty = Tune.Get("SP", 3),
        NoisePenalty = Tune.Get("NP", 5),
    };

    public List<Step> Plan(Steps steps)
    {
        List<Step> plan = [];
        double leastFrames = 1;
        void Passes(string stage, int count, bool bestOnly = false)
        {
            double least = leastFrames;
            plan.AddRange(Enumerable.Repeat(new Step(stage, draft => steps.Pass(draft, bestOnly, least), IsPass: true), count));
        }

        string units = _words ? "words" : "phones";
        bool flat = options.Start == TrainingStart.Flat;
        Passes($"{units}, Viterbi", flat ? 0 : 4, bestOnly: true);
        Passes($"{units}, Baum-Welch", flat ? 10 : 3);
        plan.Add(new Step("checking the transcripts", steps.Screen));

        // From here on a state starts as a copy of a well-trained one, which a handful of frames would only spoil.
        leastFrames = _words ? 2 : 8 * _copies;
        if (options.Units.HasSyllables)
        {
            plan.Add(new Step("joining phones into syllables", draft => Steps.Join(draft, selection.Final)));
            Passes($"{units = "syllables"}, Baum-Welch", 3);
        }

        if (options.Units.HasContexts)
        {
            var limits = new TyingLimits(options.TiedStates ?? 4000, Tune.Get("LEAF", 80) * _copies, options.TiedStates is null ? Tune.Get("GAIN", 400) * _copies : 0);
            plan.Add(new Step("tying states by their contexts", draft => steps.Tie(draft, limits)));
            Passes($"{units += " in context"}, Baum-Welch", 3);
        }

        int most = options.Mixtures ?? (_words ? 4 : options.Units.Kind == UnitKind.Phone ? 32 : 8);
        foreach (int size in Enumerable.Range(1, 6).Select(doublings => 1 << doublings).TakeWhile(size => size / 2 < Math.Max(most, 4)))
        {
            int speech = Math.Min(size, most), fillers = 2 * size;
            plan.Add(new Step("splitting Gaussians", draft => Steps.Split(draft, speech, _words ? size : fillers, Tune.Get("FPG", 40) * _copies)));
            Passes($"{units}, Baum-Welch, {(size > most ? "silence " : "")}mixtures of {size}", (int)Tune.Get("ITER", 3));
        }

        plan.Add(new Step("smoothing variances", draft => steps.Smooth(draft, Tune.Get("SMOOTH", 30) * _copies)));
        return plan;
    }
}
