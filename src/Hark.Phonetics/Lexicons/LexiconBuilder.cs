using Hark.Core.Lexicon;

namespace Hark.Phonetics.Lexicons;

/// <summary>What to build.</summary>
/// <param name="Minimal">Stop at the minimal transducer, which accepts the listed words and no others.</param>
/// <param name="Guesser">Also train a guesser for unlisted words.</param>
internal sealed record LexiconOptions(bool Minimal = false, bool Guesser = false);

/// <summary>A lexicon as sections of a model file.</summary>
internal sealed record BuiltLexicon(OrderedDictionary<string, ReadOnlyMemory<byte>> Sections);

/// <summary>Turns a dictionary into sections of a model file. The same entries always give the same bytes.</summary>
internal static class LexiconBuilder
{
    /// <summary>Every section that may belong to a lexicon. Remove them all before adding another lexicon.</summary>
    public static IReadOnlyList<string> Tags { get; } = [PackedTransducer.Tag];

    public static BuiltLexicon Build(IReadOnlyCollection<DictionaryEntry> entries, LexiconOptions options)
    {
        var list = new WordList(entries);
        return new BuiltLexicon(new() { [PackedTransducer.Tag] = TransducerPacker.Pack(Transducer.Minimal(list), list) });
    }
}
