using Hark.Core.Search;
using Hark.Phonetics;
using Hark.Training.Corpora;
using Hark.Training.Estimation;
using Hark.Training.Models;

namespace Hark.Training.Adaptation;

/// <summary>
/// Sharpens a model on a few commands that were each recorded many times. Likelihood alone makes every command fit
/// better, wrong ones too. Here each recording that its nearest rival wins or nearly wins draws the means toward its
/// own path and away from the rival's: maximum mutual information with one rival, by extended Baum-Welch.
/// </summary>
internal sealed class Contrast
{
    private const int MaxPhrases = 50, LeastMeanTakes = 20;

    // A lead of this many nats counts as a tie, and each nat more or less is worth this much in log odds.
    private const double MarginNats = 15, OddsPerNat = 0.08;

    // A recording whose rival is less likely than this is safe, and is not looked at again.
    private const double SafeBelow = 0.03;

    // The step is held back by twice the rival's frames, as is usual, and by a few more.
    private static readonly double RivalDamping = Tune.Get("E", 2), DampingFrames = Tune.Get("D", 10);

    // A rare command's takes count for up to this many, or the common ones would push it out.
    private const double MaxEmphasis = 8;

    private readonly Workers _workers;
    private Contest[] _contests;

    private Contrast(Contest[] contests, Workers workers) => (_contests, _workers) = (contests, workers);

    /// <summary>How many recordings the next step will look at.</summary>
    public int Count => _contests.Length;

    /// <summary>Null unless the recordings are many takes of a few phrases.</summary>
    public static Contrast? For(Model model, (Recording Recording, Trellis Trellis)[] takes, Workers workers)
    {
        var phrases = takes.GroupBy(take => Spelling.Fold(string.Join(' ', take.Recording.Words))).ToArray();
        double meanTakes = takes.Length / (double)phrases.Length;
        if (phrases.Length is < 2 or > MaxPhrases || meanTakes < LeastMeanTakes)
        {
            return null;
        }

        return new Contrast(
            [
                .. from phrase in phrases
                   let others = phrases.Where(other => other != phrase).Select(other => other.First().Recording.Words)
                   let rivals = AnyOf([.. others], model)
                   let emphasis = Math.Clamp(meanTakes / phrase.Count(), 1, MaxEmphasis)
                   from take in phrase
                   select new Contest(take.Recording, take.Trellis, rivals, emphasis),
            ],
            workers);
    }

    public MixtureParameters Step(MixtureParameters mixtures)
    {
        Bout?[] bouts = _workers.Map(Count, Passer.Team(mixtures, null, _workers), (passer, i) => Hold(_contests[i], passer));
        Recording[] recordings = Array.ConvertAll(_contests, contest => contest.Recording);
        Statistics own = Statistics.Gather(mixtures, null, recordings, _workers, (_, i) => bouts[i]?.Own);
        Statistics rival = Statistics.Gather(mixtures, null, recordings, _workers, (_, i) => bouts[i]?.Rival);
        _contests = [.. _contests.Where((_, i) => bouts[i] is not null)];
        return new([.. mixtures.Codebooks.Select((codebook, c) => codebook with
        {
            Gaussians = [.. codebook.Gaussians.Select((stream, s) =>
                Many.Of(stream.Length, g => Move(stream[g], own.Gaussians[c][s][g], rival.Gaussians[c][s][g])))],
        })]);
    }

    private static Trellis AnyOf(string[][] phrases, Model model)
    {
        // State 1 is the end, and each word but a phrase's last leads to a state of its own.
        (List<string> words, List<WordArc> arcs, int states) = ([], [], 2);
        foreach (string[] phrase in phrases)
        {
            for (int i = 0, from = 0; i < phrase.Length; from = arcs[^1].To, i++)
            {
                arcs.Add(new WordArc(from, i == phrase.Length - 1 ? 1 : states++, words.Count));
                words.Add(phrase[i]);
            }
        }

        var graph = new WordGraph(words, arcs, Many.Of(states, state => state == 1 ? 0 : float.PositiveInfinity));
        return new Trellis(
            NetworkBuilder.Build(graph, words.ConvertAll(model.Speller.Spell), model.Acoustics.Phones, model.Acoustics.Search));
    }

    private static Bout? Hold(Contest contest, Passer passer)
    {
        if (passer.Run(contest.Own, contest.Recording, bestOnly: true) is not { } own
            || passer.Run(contest.Rivals, contest.Recording, bestOnly: true) is not { } rival)
        {
            return null;
        }

        double danger = 1 / (1 + Math.Exp(OddsPerNat * (own.LogLikelihood - rival.LogLikelihood - MarginNats)));
        Passage Weighed(Passage path) => path with
        {
            Visits = Array.ConvertAll(path.Visits, visit => visit with { Weight = (float)(danger * contest.Emphasis) }),
        };
        return danger < SafeBelow ? null : new Bout(Weighed(own), Weighed(rival));
    }

    private static Gaussian Move(Gaussian old, Moments own, Moments rival)
    {
        double damping = (RivalDamping * rival.Count) + DampingFrames, frames = own.Count - rival.Count + damping;
        return old with
        {
            Mean = Many.Of(old.Mean.Length, d => (float)((own.Sum[d] - rival.Sum[d] + (damping * old.Mean[d])) / frames)),
        };
    }

    private sealed record Contest(Recording Recording, Trellis Own, Trellis Rivals, double Emphasis);

    private sealed record Bout(Passage Own, Passage Rival);
}
