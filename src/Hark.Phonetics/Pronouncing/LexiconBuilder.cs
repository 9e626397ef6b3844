using Hark.Core.Lexicon;
using Hark.Phonetics.Guessing;
using Hark.Phonetics.Lexicons;

namespace Hark.Phonetics.Pronouncing;

/// <summary>What to build.</summary>
/// <param name="Minimal">Stop at the minimal transducer, which accepts the listed words and no others.</param>
/// <param name="Guesser">Also train a guesser for unlisted words.</param>
internal sealed record LexiconOptions(bool Minimal = false, bool Guesser = false);

/// <summary>A lexicon as sections of a model file, and the size of the minimal transducer of its words.</summary>
internal sealed record BuiltLexicon(
    OrderedDictionary<string, ReadOnlyMemory<byte>> Sections, int MinimalStates, int MinimalArcs);

/// <summary>Turns a dictionary into sections of a model file. The same entries always give the same bytes.</summary>
internal static class LexiconBuilder
{
    /// <summary>Every section that may belong to a lexicon. Remove them all before adding another lexicon.</summary>
    public static IReadOnlyList<string> Tags { get; } = [PackedTransducer.Tag, WordFilter.Tag, GraphoneModel.Tag];

    public static BuiltLexicon Build(IReadOnlyCollection<DictionaryEntry> entries, LexiconOptions options)
    {
        var list = new WordList(entries);
        var aligner = new Lazy<LetterAligner>(() => new LetterAligner(list));
        Transducer minimal = Transducer.Minimal(list);
        var sections = new OrderedDictionary<string, ReadOnlyMemory<byte>>
        {
            [PackedTransducer.Tag] =
                TransducerPacker.Pack(options.Minimal ? minimal : Super(list, minimal, aligner.Value), list),
        };
        if (!options.Minimal)
        {
            sections[WordFilter.Tag] = WordFilterBuilder.Build(Array.ConvertAll(list.Words, word => word.Text));
        }

        if (options.Guesser)
        {
            sections[GraphoneModel.Tag] = GuesserTrainer.Train(new Graphones(list, aligner.Value));
        }

        return new BuiltLexicon(sections, minimal.States.Length, minimal.ArcCount);
    }

    /// <summary>The super transducer. It never has more states or arcs than the minimal one.</summary>
    public static Transducer Super(WordList list, Transducer minimal, LetterAligner aligner)
    {
        Transducer super = Merge(Transducer.Aligned(list, aligner));

        // Alignment splits states, and in a handful of words merging may not win them back.
        bool smaller = super.States.Length <= minimal.States.Length && super.ArcCount <= minimal.ArcCount;
        return smaller ? super : Merge(minimal);

        static Transducer Merge(Transducer transducer) => SimpleMerging.Run(EvidenceMerging.Run(transducer));
    }
}
