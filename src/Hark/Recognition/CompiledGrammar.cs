using Hark.Core;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Grammars;

namespace Hark.Recognition;

/// <summary>The one grammar that a compiled model can hear, and its network. Immutable.</summary>
internal sealed class CompiledGrammar
{
    private readonly ModelFile _file;

    public CompiledGrammar(ModelFile file, AcousticModel acoustics)
    {
        (_file, Grammar) = (file, StoredGrammar.Read(file));
        (SearchGraph graph, string[] words) = StoredSearchGraph.Read(
            file.Read(StoredSearchGraph.Tag), acoustics.Mixtures.StateCount, acoustics.Phones.Names.Length);
        Space = new SearchSpace(graph, words, heard => Grammar.Match(heard)).WithRolesIn(Grammar);
    }

    public Grammar Grammar { get; }

    public SearchSpace Space { get; }

    /// <summary>The error for whatever would need other words.</summary>
    public HarkException Refusal => new(
        _file.Name,
        "this model is compiled for its own grammar, and can hear nothing else. " +
        "Use the full model, or run `hark compile` again.");

    /// <summary>The network for this grammar, which may also have been read again from its source.</summary>
    public SearchSpace SpaceOf(Grammar grammar) =>
        grammar != Grammar && !StoredGrammar.Holds(_file.ToSections()[StoredGrammar.Tag].Span, grammar) ? throw Refusal
        : grammar.TakesCourtesy == Grammar.TakesCourtesy ? Space
        : Space with { Meaning = heard => grammar.Match(heard) };
}
