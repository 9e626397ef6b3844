using Hark.Core.Acoustics;
using Hark.Core.Ngrams;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Grammars;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Syllables;
using Hark.Recognition;
using Hark.Training.Models;

namespace Hark.Training.Compiling;

/// <summary>
/// Cuts a model down to one grammar. The lexicon and the tables of contexts give way to the grammar's finished network,
/// and only the tied states on it stay.
/// </summary>
internal static class ModelCompiler
{
    /// <summary>The bytes of the model file.</summary>
    public static byte[] Compile(Model model, Grammar grammar)
    {
        SearchSpace space = model.SpaceOf(grammar);
        SearchNode[] nodes = space.Network.Nodes.Span.ToArray();
        var cut = new MixtureCut(model.Acoustics.Mixtures, nodes.Where(n => !n.IsJunction).Select(n => n.State));
        nodes = Array.ConvertAll(nodes, n => n.IsJunction ? n : n with { State = cut.Renumber(n.State) });

        OrderedDictionary<string, ReadOnlyMemory<byte>> sections = model.File.ToSections();
        Array.ForEach([.. LexiconBuilder.Tags, UnitSpelling.Tag, NgramTable.Tag], tag => sections.Remove(tag));
        sections[MixtureTable.Tag] = cut.Write();
        sections[PhoneSet.Tag] = NamesOnly(model.Acoustics.Phones);
        sections[StoredNetwork.Tag] = StoredNetwork.Write(space.Words, nodes, space.Network.Arcs.Span);
        sections[StoredGrammar.Tag] = StoredGrammar.Write(grammar);
        return ModelFile.Pack(sections);
    }

    // No network is built from a compiled model, so its phones keep their names and share one stand-in for a unit.
    private static ReadOnlyMemory<byte> NamesOnly(PhoneSet phones) => new PhoneSetWriter
    {
        Names = phones.Names,
        Fillers = Array.ConvertAll(phones.Fillers, phone => (int)phone),
        AsLeft = new int[phones.Names.Length],
        AsRight = new int[phones.Names.Length],
        Topologies = [new double[,] { { 1, 0 }, { 0, 1 } }],
        Choose = (_, _, _, _) => new Unit(0, [0]),
    }.Write();
}
