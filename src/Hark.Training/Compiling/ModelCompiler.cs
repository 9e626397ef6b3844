using Hark.Core;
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
    /// <summary>The share of a large codebook that a grammar's few states can do with.</summary>
    public const int DefaultGaussianPercent = 75;

    /// <summary>The bytes of the model file. With all the Gaussians, it finds the paths that the model does.</summary>
    public static byte[] Compile(Model model, Grammar grammar, int gaussianPercent = DefaultGaussianPercent)
    {
        SearchSpace space = model.SpaceOf(grammar);
        SearchNode[] nodes = space.Network.Nodes.Span.ToArray();
        IEnumerable<int> states = nodes.Where(n => !n.IsJunction).Select(n => n.State);
        var cut = new MixtureCut(model.Acoustics.Mixtures, states, gaussianPercent);
        nodes = Array.ConvertAll(nodes, n => n.IsJunction ? n : n with { State = cut.Renumber(n.State) });

        OrderedDictionary<string, ReadOnlyMemory<byte>> sections = model.File.ToSections();
        Array.ForEach([.. LexiconBuilder.Tags, UnitSpelling.Tag, NgramTable.Tag], tag => sections.Remove(tag));
        sections[MixtureTable.Tag] = cut.Write();
        sections[PhoneSet.Tag] = WithoutStates(model.Acoustics.Phones);
        sections[StoredNetwork.Tag] = StoredNetwork.Write(space.Words, nodes, space.Network.Arcs.Span);
        sections[StoredGrammar.Tag] = StoredGrammar.Write(grammar);
        return ModelFile.Pack(sections);
    }

    // No network is built from a compiled model, so its phones keep only their names and the shapes of their HMMs.
    private static ReadOnlyMemory<byte> WithoutStates(PhoneSet phones) => new PhoneSetWriter
    {
        Names = phones.Names,
        Fillers = Array.ConvertAll(phones.Fillers, phone => (int)phone),
        AsLeft = new int[phones.Names.Length],
        AsRight = new int[phones.Names.Length],
        Topologies = Array.ConvertAll(phones.Topologies, Probabilities),
        Choose = (phone, _, _, position) =>
        {
            Topology topology = phones.TopologyOf(phones.Unit(phone, PhoneSet.Pause, PhoneSet.Pause, position));
            return new Unit(Array.IndexOf(phones.Topologies, topology), new int[topology.States]);
        },
    }.Write();

    private static double[,] Probabilities(Topology topology)
    {
        double[,] matrix = new double[topology.States + 1, topology.States + 1];
        for (int from = Topology.Entry; from < topology.States; from++)
        {
            for (int to = 0; to <= topology.States; to++)
            {
                matrix[from + 1, to] = Cost.ToProbability(topology[from, to]);
            }
        }

        return matrix;
    }
}
