namespace Hark.Phonetics.Diphones;

/// <summary>A sentence to record, and how many wanted diphones it is the first in its list to have.</summary>
internal sealed record Prompt(string Text, int NewDiphones);

/// <summary>Chooses few sentences that between them hold the wanted diphones.</summary>
internal static class Prompts
{
    // Starting a recording takes about as long as saying this many phones, so one-word prompts are no bargain.
    private const int Overhead = 15;

    /// <summary>
    /// Greedy set cover by new diphones for the time that a sentence takes, the most useful first. Sentences that later
    /// ones made needless are dropped.
    /// </summary>
    public static List<Prompt> Choose(
        IReadOnlyList<(string Text, Diphone[] Diphones)> sentences, IEnumerable<Diphone> wanted)
    {
        HashSet<Diphone> all = [.. wanted];
        HashSet<Diphone> open = [.. all];
        Diphone[][] holds =
            [.. sentences.Select(sentence => sentence.Diphones.Where(all.Contains).Distinct().ToArray())];

        // A sentence's worth only falls, so one that is still the best when looked at again is the best of all.
        var queue =
            new PriorityQueue<int, (double, int)>(Enumerable.Range(0, sentences.Count).Select(i => (i, Priority(i))));
        var chosen = new List<int>();
        while (open.Count > 0 && queue.TryDequeue(out int next, out (double, int) known))
        {
            (double Cost, int) now = Priority(next);
            if (now.Cost < 0 && now == known)
            {
                chosen.Add(next);
                open.ExceptWith(holds[next]);
            }
            else if (now.Cost < 0)
            {
                queue.Enqueue(next, now);
            }
        }

        Dictionary<Diphone, int> times = chosen.SelectMany(i => holds[i]).CountBy(diphone => diphone).ToDictionary();
        var prompts = new List<Prompt>();
        foreach (int i in chosen)
        {
            if (Array.TrueForAll(holds[i], diphone => times[diphone] > 1))
            {
                Array.ForEach(holds[i], diphone => times[diphone]--);
            }
            else
            {
                prompts.Add(new Prompt(sentences[i].Text, holds[i].Count(all.Remove)));
            }
        }

        return prompts;

        (double, int) Priority(int i) =>
            (-(double)holds[i].Count(open.Contains) / (sentences[i].Diphones.Length + Overhead), i);
    }
}
