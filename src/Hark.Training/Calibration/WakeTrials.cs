using Hark.Recognition;
using Hark.Training.Augmentation;
using Hark.Training.Corpora;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>The candidates of a spotter that listened for a phrase which was said, or for some that were not.</summary>
/// <param name="Scene">The sort of place.</param>
/// <param name="Candidates">The features of each.</param>
/// <param name="PhraseHours">The time listened, times the phrases listened for.</param>
internal sealed record WakeTrial(string Scene, float[][] Candidates, double PhraseHours = 0);

/// <summary>Has a spotter listen for phrases like those that people choose. One for each thread.</summary>
/// <param name="model">Its confidence in any wake phrase is zero, so that no candidate ends the search.</param>
/// <param name="stock">Where phrases come from.</param>
/// <param name="cutter">Where speech comes from.</param>
/// <param name="scenes">Where it is heard.</param>
internal sealed class WakeTrials(Model model, WordStock stock, PhraseCutter cutter, TrialScenes scenes)
{
    private const int LeastPhones = 6, MostPhones = 12, PhrasesAtOnce = 60, RecordingsAtOnce = 40;

    private readonly Lazy<string[]> _unsaid = new(() =>
    {
        string said = string.Join(' ', cutter.Recordings.SelectMany(one => Transcript.Words(one.Row.Text)).Distinct());
        return Array.FindAll(stock.Words, word =>
            stock.PhonesIn(word) is >= 4 and <= MostPhones && !said.Contains(word[..Math.Max(word.Length - 2, 1)]));
    });

    /// <summary>
    /// A phrase that is said, alone or among other words; and a phrase that sounds like it, if there is one.
    /// </summary>
    public (WakeTrial Said, WakeTrial? Near)? Phrase(Random random)
    {
        LabelledSpeech recording = random.Pick(cutter.Recordings);
        string[] words = Transcript.Words(recording.Row.Text);
        Range[] fitting = [.. Enumerable.Range(0, 2 * words.Length).Select(i => (i / 2)..((i / 2) + 1 + (i % 2)))
            .Where(part => part.End.Value <= words.Length && IsLikeWakePhrase(words[part]))];
        if (fitting.Length == 0)
        {
            return null;
        }

        Range place = random.Pick(fitting);
        int first = random.Chance(0.2) ? Math.Max(place.Start.Value - 3, 0) : place.Start.Value;
        int end = random.Chance(0.35) ? Math.Min(place.End.Value + 3, words.Length) : place.End.Value;
        TrialScene scene = scenes.Place(cutter.Cut(recording, first..end).Samples, random);
        string[] phrase = words[place], near = [.. phrase];
        int changed = random.Next(near.Length);
        string? made = random.Chance(0.4) ? stock.Mutation(near[changed], random) : null;
        near[changed] = made ?? stock.Neighbour(near[changed], random, word => !FunctionWords.IsArticle(word));

        // A phrase that is truly a part of what was said, as in a plural, may wake it.
        bool isOther = made is not null || (near.Sum(stock.PhonesIn) >= LeastPhones
            && !recording.Row.Text.Contains(near[changed].TrimEnd('s', 'd', '\'')));
        WakeTrial Listen(string[] wanted) => new(scene.Kind, [.. Candidates([string.Join(' ', wanted)], [scene])]);
        return (Listen(phrase), isOther ? Listen(near) : null);
    }

    /// <summary>Talk in which none of many phrases is said.</summary>
    public WakeTrial Talk(Random random)
    {
        if (_unsaid.Value.Length == 0)
        {
            return new WakeTrial("talk", []);
        }

        string[] phrases = [.. Enumerable.Range(0, PhrasesAtOnce).Select(_ => random.Pick(_unsaid.Value))
            .Select(word =>
                stock.PhonesIn(word) >= LeastPhones ? word : $"{random.Pick(random.Pick(stock.Sentences))} {word}")
            .Where(phrase => phrase.Split(' ').Sum(stock.PhonesIn) >= LeastPhones).Distinct()];
        TrialScene[] heard = [.. Enumerable.Range(0, RecordingsAtOnce).Select(_ =>
            scenes.Place(Array.ConvertAll(random.Pick(cutter.Recordings).Samples, sample => (float)sample), random))];
        double hours = heard.Sum(scene => scene.Samples.Length / (double)scene.SampleRate) / 3600;
        return new WakeTrial("talk", phrases.Length > 0 ? [.. Candidates(phrases, heard)] : [], hours * phrases.Length);
    }

    private bool IsLikeWakePhrase(string[] words) =>
        words.Sum(stock.PhonesIn) is >= LeastPhones and <= MostPhones && words.All(word => stock.PhonesIn(word) >= 4);

    private List<float[]> Candidates(string[] phrases, TrialScene[] heard)
    {
        var candidates = new List<float[]>();
        var spotter = new WakeSpotter(model, phrases.Select(phrase => new WakePhrase(phrase)));
        spotter.Phrases.Witness = features => candidates.Add([.. features]);
        foreach (TrialScene scene in heard)
        {
            spotter.Reset(scene.SampleRate);
            spotter.TryHear(scene.Samples, out _, out _);
            spotter.Finish();
        }

        return candidates;
    }
}
