using System.Runtime.InteropServices;

namespace Hark.Phonetics.Lexicons;

/// <summary>
/// Merges states under the full condition, those with most in common first. Two stems that share several endings are
/// likely to share the rest, so these merges save the most arcs and also do best on unlisted words.
/// </summary>
internal static class EvidenceMerging
{
    // A state is tried only against the latest few that share one of its arcs or labels, which keeps the time linear.
    private const int TrialsPerKey = 16, AnyTarget = -2;

    private static readonly int[] LeastArcsSaved = [8, 4, 2, 1];

    public static Transducer Run(Transducer transducer) => LeastArcsSaved.Aggregate(transducer, Pass);

    private static Transducer Pass(Transducer transducer, int leastSaved)
    {
        var merger = new StateMerger(transducer);
        Dictionary<TransducerArc, List<int>> holders = [];
        HashSet<int> tried = [];
        foreach (int state in Enumerable.Range(0, transducer.States.Length).Where(state => merger.Find(state) == state))
        {
            (int partner, int mostSaved) = (state, leastSaved - 1);
            TransducerArc[] keys = [.. Keys(merger, state)];
            tried.Clear();
            foreach (TransducerArc key in keys)
            {
                Span<int> all = CollectionsMarshal.AsSpan(holders.GetValueOrDefault(key));
                foreach (int holder in all[Math.Max(0, all.Length - TrialsPerKey)..])
                {
                    int other = merger.Find(holder);
                    if (tried.Add(other) && merger.Trial(other, state) is var saved && saved > mostSaved)
                    {
                        (partner, mostSaved) = (other, saved);
                    }
                }
            }

            TransducerArc[] indexed = partner == state ? [] : merger.Arcs(partner);
            merger.Merge(partner, state);
            foreach (TransducerArc key in keys.Where(key => !Array.Exists(indexed, arc => arc.Letter == key.Letter)))
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(holders, key, out _) ??= []).Add(state);
            }
        }

        return merger.Result();
    }

    private static IEnumerable<TransducerArc> Keys(StateMerger merger, int state)
    {
        foreach (TransducerArc arc in merger.Arcs(state))
        {
            yield return arc with { Target = merger.Find(arc.Target) };
            if (!arc.IsFinal)
            {
                yield return arc with { Target = AnyTarget };
            }
        }
    }
}
