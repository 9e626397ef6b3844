using System.Runtime.InteropServices;
using Hark.Core.Lexicon;

namespace Hark.Phonetics.Lexicons;

/// <summary>An arc. One on <see cref="PackedTransducer.EndOfWord"/> makes its state final and leads nowhere.</summary>
internal readonly record struct TransducerArc(int Letter, int Output, int Target)
{
    public const int Nowhere = -1;

    public bool IsFinal => Letter == PackedTransducer.EndOfWord;
}

/// <summary>A deterministic transducer under construction. Each state's arcs are sorted by letter.</summary>
internal sealed record Transducer(TransducerArc[][] States, int Start, Sequences<int> Outputs)
{
    public int ArcCount => States.Sum(arcs => arcs.Count(arc => !arc.IsFinal));

    /// <summary>
    /// The minimal deterministic transducer (Mohri, 1997): each phone is written as soon as the letters so far decide
    /// it, and states with equal futures are one.
    /// </summary>
    public static Transducer Minimal(WordList list) => Build(list, (_, _) => int.MaxValue);

    /// <summary>
    /// The smallest transducer that writes no phone before the letter that stands for it. It has more states than
    /// <see cref="Minimal"/>, but its arcs recur from word to word, so many more of them merge.
    /// </summary>
    public static Transducer Aligned(WordList list, LetterAligner aligner)
    {
        byte[]?[] ends = Array.ConvertAll(list.Words, word => aligner.Align(word.Text, word.Pronunciations[0]));
        return Build(list, (word, letters) => ends[word]?[letters] ?? int.MaxValue);
    }

    // After n letters of word w, no more than phonesAllowed(w, n) phones have been written.
    private static Transducer Build(WordList list, Func<int, int, int> phonesAllowed)
    {
        LexiconWord[] words = list.Words;
        var states = new Sequences<TransducerArc>();
        var outputs = new Sequences<int>();
        int start = State(0, words.Length, 0, 0);
        return new Transducer([.. Enumerable.Range(0, states.Count).Select(state => states[state])], start, outputs);

        // The state for words[from..to], which share `depth` letters and have had `written` phones.
        int State(int from, int to, int depth, int written)
        {
            List<TransducerArc> arcs = [];
            if (from < to && words[from].Text.Length == depth)
            {
                int endings = outputs.Number(Endings(words[from++], written));
                arcs.Add(new TransducerArc(PackedTransducer.EndOfWord, endings, TransducerArc.Nowhere));
            }

            for (int end = from; from < to; from = end)
            {
                char letter = words[from].Text[depth];
                ReadOnlySpan<int> shared = words[from].Pronunciations[0].AsSpan(written);
                for (; end < to && words[end].Text[depth] == letter; end++)
                {
                    shared = shared[..Math.Min(shared.Length, phonesAllowed(end, depth + 1) - written)];
                    foreach (int[] phones in words[end].Pronunciations)
                    {
                        shared = shared[..shared.CommonPrefixLength(phones.AsSpan(written))];
                    }
                }

                int target = State(from, end, depth + 1, written + shared.Length);
                arcs.Add(new TransducerArc(list.Letter(letter), outputs.Number(shared), target));
            }

            arcs.Sort((a, b) => a.Letter - b.Letter);
            return states.Number(CollectionsMarshal.AsSpan(arcs));
        }
    }

    private static int[] Endings(LexiconWord word, int written) => word.Pronunciations is [var only]
        ? only[written..]
        : [.. word.Pronunciations.SelectMany(phones => phones[written..].Prepend(PackedTransducer.Alternative))];
}
