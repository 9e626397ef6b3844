using Hark.Phonetics.Lexicons;

namespace Hark.Cli.Commands;

/// <summary>Another recognizer's model: its acoustic sections, and the dictionary that is to be its lexicon.</summary>
internal sealed record ImportedModel(
    OrderedDictionary<string, ReadOnlyMemory<byte>> Sections, List<DictionaryEntry> Entries);
