using Hark.Core.Search;
using Hark.Grammars;
using Hark.Grammars.Compiling;
using Hark.Grammars.Matching;
using Hark.Grammars.Readers;

namespace Hark;

/// <summary>
/// What may be said, and what it means. A grammar is immutable and safe to share between threads; the methods that
/// change one return a new one.
/// </summary>
public sealed class Grammar
{
    private readonly Matcher _matcher;
    private readonly Place[] _places;

    private Grammar(RuleSet rules)
    {
        Rules = rules;
        Intent[] active = [.. rules.Intents];
        List<Warning> warnings = [.. rules.Warnings];
        Node sentences = Node.OneOf(Array.ConvertAll(active, intent => intent.Sentences));
        (Graph, _places) = GraphCompiler.Compile(rules, sentences, warnings);
        _matcher = new Matcher(rules, active);
        Intents = [.. active.Select(intent => intent.Name).OfType<string>()];
        Warnings = warnings.ConvertAll(warning => warning.ToString()).AsReadOnly();
    }

    /// <summary>The intents that are switched on, in the order written.</summary>
    public IReadOnlyList<string> Intents { get; }

    /// <summary>What the grammar asks for and Hark does not do, each on one line with its place.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal RuleSet Rules { get; }

    /// <summary>The sentences. It has no arcs when nothing can be said.</summary>
    internal WordGraph Graph { get; }

    internal string? Language => Rules.Language;

    /// <summary>Reads JSGF, SRGS (XML or ABNF), hassil YAML or a list of phrases. The content tells which.</summary>
    /// <exception cref="HarkException">The file cannot be read, or the grammar is faulty.</exception>
    public static Grammar Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Create(GrammarReader.Load(path));
    }

    /// <summary>Reads the text of a grammar in any syntax that <see cref="Load"/> takes. It opens no file.</summary>
    /// <exception cref="HarkException">The grammar is faulty, or refers to another file.</exception>
    public static Grammar Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Create(GrammarReader.Parse(text));
    }

    /// <summary>The meaning of typed text, or null when the grammar lacks it. Case and punctuation do not count.</summary>
    /// <exception cref="HarkException">The text has more than 1,000 words.</exception>
    public GrammarMatch? Match(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return _matcher.MatchTyped(text);
    }

    internal static Grammar Create(RuleSet rules)
    {
        var grammar = new Grammar(rules);
        return grammar.Graph.Arcs.Count > 0 || rules.AwaitsValues
            ? grammar
            : throw (rules.Intents is [var first, ..] ? first.Place : rules.Place)
                .Error("the grammar is empty: it has no sentence that can be said.");
    }

    /// <summary>The meaning of the words on a path through <see cref="Graph"/>.</summary>
    internal GrammarMatch? Match(ReadOnlySpan<string> words) => _matcher.MatchRecognized([.. words]);

    /// <summary>Where a word of <see cref="Graph"/> is first written.</summary>
    internal Place PlaceOf(int wordIndex) => _places[wordIndex];
}
