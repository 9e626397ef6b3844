using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Training.Neural;

namespace Hark.Training.Calibration;

/// <summary>Makes up grammars of the kinds that people write, from the words of some transcripts.</summary>
/// <param name="sentences">Where the words and phrases come from.</param>
/// <param name="random">Makes every choice.</param>
internal sealed class GrammarInventor(IReadOnlyList<string[]> sentences, Random random)
{
    /// <summary>A grammar in which these words can be said.</summary>
    public WordGraph Around(string[] words) =>
        words.Length <= 2 || random.Chance(0.3) ? PhraseList(words.Length, words) : Slots(words);

    /// <summary>A grammar that has nothing to do with these words, or that differs from them in one.</summary>
    public WordGraph Beside(string[] words)
    {
        if (words.Length is > 1 and <= 5 && random.Chance(0.25))
        {
            string[] near = [.. words];
            near[random.Next(near.Length)] = Phrase(1)[0];
            return Around(near);
        }

        return Around(Phrase(random.Chance(0.6) ? Math.Max(words.Length, 1) : (int)random.LogBetween(1, 9)));
    }

    /// <summary>A grammar that holds one or two of these words: talk that happens to contain a command.</summary>
    public WordGraph Within(string[] words)
    {
        int length = random.Next(1, 3), first = random.Chance(0.4) ? 0 : random.Next(words.Length - length + 1);
        return Around(words[first..(first + length)]);
    }

    private WordGraph PhraseList(int length, string[] wanted)
    {
        var graph = new Draft();
        int end = graph.AddState();
        graph.AddPhrase(0, end, wanted);
        for (int i = (int)random.LogBetween(4, 100); i > 0; i--)
        {
            graph.AddPhrase(0, end, Phrase(random.Chance(0.7) ? length : random.Next(1, length + 2)));
        }

        return graph.EndingAt(end);
    }

    // A template: each run of words has its alternatives, and may be optional or have an optional part after it.
    private WordGraph Slots(string[] wanted)
    {
        var graph = new Draft();
        int state = 0;
        for (int first = 0, length; first < wanted.Length; first += length)
        {
            length = Math.Min(random.Next(1, 4), wanted.Length - first);
            state = AddSlot(graph, state, wanted[first..(first + length)], optional: first > 0 && random.Chance(0.3));
            state = random.Chance(0.2) ? AddSlot(graph, state, Phrase(2), optional: true) : state;
        }

        return graph.EndingAt(state);
    }

    private int AddSlot(Draft graph, int from, string[] wanted, bool optional)
    {
        int to = graph.AddState();
        graph.AddPhrase(from, to, wanted);
        for (int i = (int)random.LogBetween(1, 12); i > 0; i--)
        {
            graph.AddPhrase(from, to, Phrase(random.Next(1, 3)));
        }

        if (optional)
        {
            graph.Arcs.Add(new WordArc(from, to, WordArc.Empty));
        }

        return to;
    }

    // Commands are seldom "a" or "of", so a phrase of one word is drawn again when it is that short.
    private string[] Phrase(int length)
    {
        string[] phrase = [];
        for (int tries = 0;
            tries < 20 && (phrase.Length < length || (phrase is [{ Length: < 4 }] && random.Chance(0.7))); tries++)
        {
            string[] sentence = random.Pick(sentences);
            phrase = [.. sentence.Skip(random.Next(Math.Max(1, sentence.Length - length + 1))).Take(length)];
        }

        return phrase;
    }

    private sealed class Draft
    {
        private readonly List<string> _words = [];
        private int _states = 1;

        public List<WordArc> Arcs { get; } = [];

        public int AddState() => _states++;

        public void AddPhrase(int from, int to, string[] phrase)
        {
            for (int i = 0; i < phrase.Length; i++, from = Arcs[^1].To)
            {
                Arcs.Add(new WordArc(from, i == phrase.Length - 1 ? to : AddState(), _words.Count));
                _words.Add(phrase[i]);
            }
        }

        public WordGraph EndingAt(int end) =>
            new(_words, Arcs, Arrays.Of(_states, state => state == end ? 0 : float.PositiveInfinity));
    }
}
