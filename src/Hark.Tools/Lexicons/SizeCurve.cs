using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;
using Hark.Tools.Plots;

namespace Hark.Tools.Lexicons;

/// <summary>The transducers of part of a dictionary.</summary>
internal sealed record SizePoint(string Split, int Words, int MinimalStates, int MinimalArcs, int States, int Arcs);

/// <summary>How a transducer grows with its words. An inflected lexicon's shrinks again as paradigms fill up.</summary>
internal static class SizeCurve
{
    public static IEnumerable<SizePoint> Measure(DictionarySplit split, int points)
    {
        foreach (int count in Enumerable.Range(1, points).Select(i => (int)((long)split.Count * i / points)).Distinct())
        {
            var list = new WordList(split.At(count).First);
            Transducer minimal = Transducer.Minimal(list), super = LexiconBuilder.Super(list, minimal, new(list));
            yield return new(
                split.Name, list.Words.Length,
                minimal.States.Length, minimal.ArcCount, super.States.Length, super.ArcCount);
        }
    }

    public static LinePlot Plot(IEnumerable<SizePoint> points, string dictionaryName)
    {
        var plot = new LinePlot(
            $"Transducer size: {dictionaryName}", new Axis("Words", Min: 0), new Axis("States", Min: 0));
        foreach (var split in points.GroupBy(point => point.Split))
        {
            bool byLemma = split.Key == "lemma";
            string how = byLemma ? "whole lemmas" : "random words";
            plot.Add($"minimal, {how}", split.Select(p => ((double)p.Words, (double)p.MinimalStates)), byLemma);
            plot.Add($"super, {how}", split.Select(p => ((double)p.Words, (double)p.States)), byLemma);
        }

        return plot;
    }
}
