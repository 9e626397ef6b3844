using Hark.Core.Search;
using Hark.Grammars.Syntax;
using Hark.Nano;

namespace Hark.Tools.Nano;

/// <summary>
/// Writes a grammar's words and meanings. A board has no room for the matcher, so sentences are listed.
/// </summary>
internal static class PhrasebookTables
{
    // Ambiguous grammars reach a sentence by many ways; past this many partial ones, listing is given up.
    private const int MaxVisits = 100 * Phrasebook.MaxSentences;

    /// <summary>Writes the <see cref="Phrasebook"/>'s part. False when the meanings were too many to list.</summary>
    public static bool Write(BundleWriter bundle, Grammar grammar)
    {
        List<string> texts = [.. grammar.Graph.Words];
        int IndexOf(string text)
        {
            if (!texts.Contains(text))
            {
                texts.Add(text);
            }

            return texts.IndexOf(text);
        }

        List<string>? sentences = grammar.Intents.Count > 0 || grammar.SlotNames.Any() ? Sentences(grammar.Graph) : [];
        List<int[]> rows = [];
        foreach (string sentence in sentences ?? [])
        {
            if (grammar.Match([.. sentence.Select(word => texts[word])]) is { } match)
            {
                IEnumerable<string> slots = match.Slots.Select(slot => $"{slot.Key}={SlotText.Format(slot.Value)}");
                rows.Add([sentence.Length, .. sentence, IndexOf(match.Intent ?? ""), IndexOf(string.Join(';', slots))]);
            }
        }

        string longest = texts.MaxBy(text => text.Length)!;
        if (longest.Length > Phrasebook.MaxTextLength)
        {
            throw grammar.Rules.Place.Error(
                $"\"{longest[..20]}...\" passes a bundle's limit of {Phrasebook.MaxTextLength} characters in a text.");
        }

        bundle.Add(texts.Count, longest.Length);
        texts.ForEach(text => bundle.Add([text.Length, .. text.Select(letter => (short)letter)]));
        bundle.Add(grammar.Graph.Words.Count, rows.Count).Add(rows.SelectMany(row => row));
        return sentences is not null;
    }

    // Every sentence, with a character for each word's index so that equal ones compare equal; null past the limits.
    private static List<string>? Sentences(WordGraph graph)
    {
        ILookup<int, WordArc> arcs = graph.Arcs.ToLookup(arc => arc.From);
        HashSet<(int State, string Words)> seen = [(0, "")];
        Queue<(int State, string Words)> waiting = new(seen);
        SortedSet<string> sentences = new(StringComparer.Ordinal);
        while (waiting.TryDequeue(out (int State, string Words) at))
        {
            if (at.Words.Length > 0 && float.IsFinite(graph.FinalCosts[at.State]))
            {
                sentences.Add(at.Words);
            }

            if (at.Words.Length > Phrasebook.MaxSentenceWords || sentences.Count > Phrasebook.MaxSentences
                || seen.Count > MaxVisits)
            {
                return null;
            }

            foreach (WordArc arc in arcs[at.State])
            {
                (int, string) next = (arc.To, arc.Word >= 0 ? at.Words + (char)arc.Word : at.Words);
                if (seen.Add(next))
                {
                    waiting.Enqueue(next);
                }
            }
        }

        return [.. sentences];
    }
}
