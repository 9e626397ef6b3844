using System.Collections.ObjectModel;
using Hark.Core.Confidence;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Grammars.Syntax;

namespace Hark.Recognition;

/// <summary>
/// What a recognizer listens for: a network, its words, and what a sentence of them means. Immutable.
/// </summary>
/// <param name="SearchGraph">The sentences, in HMM states.</param>
/// <param name="Words">The words that the network's labels number.</param>
/// <param name="Meaning">Reads a sentence; null when it means nothing.</param>
internal sealed record SearchSpace(
    SearchGraph SearchGraph, IReadOnlyList<string> Words, Func<string[], GrammarMatch?> Meaning)
{
    /// <summary>The language model that weighs the words, when the network is a loop of them all.</summary>
    public NgramSearch? Ngrams { get; init; }

    /// <inheritdoc cref="ModelLexicon.Allowance"/>
    public float Allowance { get; init; } = 1;

    /// <summary>
    /// The role of each of the words; empty where there is no grammar, and all are the speaker's own.
    /// </summary>
    public IReadOnlyList<WordRole> Roles { get; init; } = [];

    /// <summary>The grammar's words that this model cannot hear.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static SearchSpace Of(Grammar grammar, Model model)
    {
        (WordGraph graph, int[][][] pronunciations, IReadOnlyList<string> warnings) =
            GrammarPronunciations.Of(grammar, model);
        SearchGraph searchGraph = SearchGraphBuilder.Build(
            graph, pronunciations, model.Acoustics.Phones, model.Acoustics.Search);
        return new SearchSpace(searchGraph, graph.Words, words => grammar.Match(words))
        {
            Allowance = model.Lexicon.Allowance,
            Warnings = warnings,
        }.WithRolesIn(grammar);
    }

    /// <summary>Sentences that mean nothing beyond their words; null when a word has no pronunciation.</summary>
    public static SearchSpace? Of(WordGraph graph, Model model)
    {
        int[][][] pronunciations = [.. graph.Words.Select(model.Lexicon.Spell)];
        return Array.Exists(pronunciations, ways => ways.Length == 0)
            ? null
            : new(
                SearchGraphBuilder.Build(graph, pronunciations, model.Acoustics.Phones, model.Acoustics.Search),
                graph.Words,
                Verbatim);
    }

    /// <summary>This space, knowing which of its words are not the grammar's own.</summary>
    public SearchSpace WithRolesIn(Grammar grammar) => this with
    {
        Roles = grammar.RolesOf(Words),
        SearchGraph = SearchGraph with { FirstAside = grammar.Graph.Words.Count },
    };

    /// <summary>What each word counts for.</summary>
    public WordKind[] Kinds() => Arrays.Of(Words.Count, i => (i < Roles.Count ? Roles[i] : WordRole.Own) switch
    {
        WordRole.Courtesy => WordKind.Courtesy,
        WordRole.Veto => WordKind.Veto,
        WordRole.Skip => WordKind.Minor,
        _ => FunctionWords.KindOf(Words[i]),
    });

    public string[] WordsOf(DecodedPath path, bool withAsides)
    {
        var words = new List<string>();
        foreach (ReadOnlySpan<PhoneSpan> word in path.Words)
        {
            if (withAsides || word[^1].Label < SearchGraph.FirstAside)
            {
                words.Add(Words[word[^1].Label]);
            }
        }

        return [.. words];
    }

    /// <summary>The meaning of a sentence that has no intent and no slots.</summary>
    public static GrammarMatch Verbatim(string[] words) =>
        new(string.Join(' ', words), null, ReadOnlyDictionary<string, object>.Empty, wordsAreMeaning: true);
}
