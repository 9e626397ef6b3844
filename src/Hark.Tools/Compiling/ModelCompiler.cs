using Hark.Core.Acoustics;
using Hark.Core.Neural;
using Hark.Core.Ngrams;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Grammars;
using Hark.Phonetics.Languages;
using Hark.Phonetics.Pronouncing;
using Hark.Recognition;
using Hark.Training.Models;

namespace Hark.Tools.Compiling;

/// <summary>
/// Cuts a model down to one grammar. The lexicon and the tables of contexts give way to the grammar's finished graph,
/// and only the tied states on it stay, with the background or a few of each phone for confidence.
/// </summary>
internal static class ModelCompiler
{
    /// <summary>The share of a large codebook that a grammar's few states can do with.</summary>
    public const int DefaultGaussianPercent = 75;

    // The tied states kept in each codebook: more for a small grammar, which has the room and more need of them.
    private const int LeastStates = 16, AmpleStates = 48, GrammarStatesForOneFewer = 32;

    /// <summary>The bytes of the model file. With all the Gaussians, it finds the paths that the model does.</summary>
    public static byte[] Compile(Model model, Grammar grammar, int gaussianPercent = DefaultGaussianPercent)
    {
        SearchSpace space = model.SpaceOf(grammar);
        SearchNode[] nodes = space.SearchGraph.Nodes.Span.ToArray();
        PhoneSet phones = model.Acoustics.Phones;
        Unit[] usual = Arrays.Of(phones.Names.Length, phone => UsualUnit(phones, phone));
        HashSet<int> states =
            [.. nodes.Where(n => !n.IsJunction).Select(n => n.State), .. usual.SelectMany(unit => unit.States)];
        MixtureTable mixtures = model.Acoustics.Mixtures;
        int background = model.Acoustics.Search.BackgroundStates;
        var cut = new MixtureCut(
            mixtures,
            WithRivals(states, mixtures).Concat(Enumerable.Range(mixtures.StateCount - background, background)),
            gaussianPercent);
        nodes = Array.ConvertAll(nodes, n => n.IsJunction ? n : n with { State = cut.Renumber(n.State) });

        OrderedDictionary<string, ReadOnlyMemory<byte>> sections = model.File.ToSections();
        Array.ForEach([.. LexiconBuilder.Tags, UnitSpelling.Tag, NgramTable.Tag], tag => sections.Remove(tag));
        sections[MixtureTable.Tag] = cut.Write();
        if (model.Acoustics.StateEmbeddings is { } embeddings)
        {
            sections[StateEmbeddings.Tag] = cut.Write(embeddings);
        }

        sections[PhoneSet.Tag] = WithoutContexts(phones, usual, cut);
        sections[StoredSearchGraph.Tag] = StoredSearchGraph.Write(space.Words, nodes, space.SearchGraph.Arcs.Span);
        sections[StoredGrammar.Tag] = StoredGrammar.Write(grammar);
        return ModelFile.Pack(sections);
    }

    private static Unit UsualUnit(PhoneSet phones, int phone)
    {
        int unit = phones.Unit(phone, PhoneSet.Pause, PhoneSet.Pause, WordPosition.Inside);
        int topology = Array.IndexOf(phones.Topologies, phones.TopologyOf(unit));
        return new Unit(topology, Array.ConvertAll(phones.StatesOf(unit).ToArray(), state => (int)state));
    }

    // Confidence compares a path with the best state of each likely phone, so it would be lenient with too few left.
    private static IEnumerable<int> WithRivals(HashSet<int> states, MixtureTable table)
    {
        int each = Math.Max(LeastStates, AmpleStates - (states.Count / GrammarStatesForOneFewer));
        return states.GroupBy(state => (int)table.CodebookOfState[state]).SelectMany(kept =>
        {
            MixtureTable.Codebook codebook = table.Codebooks[kept.Key];
            int[] others = [.. Enumerable.Range(codebook.FirstState, codebook.States).Except(kept)];
            int wanted = Math.Clamp(each - kept.Count(), 0, others.Length);
            return kept.Concat(Arrays.Of(wanted, i => others[i * others.Length / wanted]));
        });
    }

    // No graph is built from a compiled model, so each phone keeps only the form that confidence asks for.
    private static ReadOnlyMemory<byte> WithoutContexts(PhoneSet phones, Unit[] usual, MixtureCut cut)
    {
        Unit[] units = Array.ConvertAll(usual, unit => unit with { States = [.. unit.States.Select(cut.Renumber)] });
        return new PhoneSetWriter
        {
            Names = phones.Names,
            Fillers = Array.ConvertAll(phones.Fillers, phone => (int)phone),
            AsLeft = new int[phones.Names.Length],
            AsRight = new int[phones.Names.Length],
            Topologies = Array.ConvertAll(phones.Topologies, Probabilities),
            Choose = (phone, _, _, _) => units[phone],
        }.Write();
    }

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
