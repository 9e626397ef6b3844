using System.Runtime.CompilerServices;
using Hark.Core.Search;
using Hark.Grammars.Checking;
using Hark.Grammars.Compiling;
using Hark.Grammars.Formats;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Matching;
using Hark.Grammars.Syntax;

namespace Hark;

/// <summary>
/// What may be said, and what it means. A grammar is immutable and safe to share between threads; the methods that
/// change one return a new one.
/// </summary>
public sealed class Grammar
{
    private readonly LenientMatcher _matcher;
    private readonly Place[] _places;
    private readonly string[] _switchedOff;

    private Grammar(RuleSet rules, string[] switchedOff)
    {
        (Rules, _switchedOff) = (rules, switchedOff);
        Intent[] active = [.. rules.Intents.Where(intent => !switchedOff.Contains(intent.Name))];
        ActiveIntents = active;
        List<Warning> warnings = [.. rules.Warnings];
        Node sentences = Node.OneOf(Array.ConvertAll(active, intent => intent.Sentences));
        (Graph, _places) = GraphCompiler.Compile(rules, sentences, warnings);
        _matcher = new LenientMatcher(rules, active);
        Intents = [.. active.Select(intent => intent.Name).OfType<string>()];
        Warnings = warnings.ConvertAll(warning => warning.ToString()).AsReadOnly();
    }

    private Grammar(Grammar other)
    {
        (Rules, ActiveIntents, Graph, Intents, Warnings) =
            (other.Rules, other.ActiveIntents, other.Graph, other.Intents, other.Warnings);
        (_matcher, _places, _switchedOff) = (other._matcher, other._places, other._switchedOff);
    }

    /// <summary>The intents that are switched on, in the order written.</summary>
    public IReadOnlyList<string> Intents { get; }

    /// <summary>What the grammar asks for and Hark does not do, each on one line with its place.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal RuleSet Rules { get; }

    internal IReadOnlyList<Intent> ActiveIntents { get; }

    /// <summary>The slots that sentences may fill, in the order written.</summary>
    internal IEnumerable<string> SlotNames => SlotEditor.SlotNames(Rules);

    /// <summary>The sentences. It has no arcs when nothing can be said.</summary>
    internal WordGraph Graph { get; }

    internal string? Language => Rules.Language;

    /// <summary>Whether the words of <see cref="Courtesy"/> may come around a sentence.</summary>
    internal bool TakesCourtesy => !IsCurt && LanguageTag.IsEnglish(Language);

    private bool IsCurt { get; init; }

    /// <summary>
    /// Reads JSGF, SRGS, a list of phrases, or a grammar of hassil, Rhasspy, Rhino, Vosk, Speech-to-Phrase,
    /// PocketSphinx or Julius. The content tells which.
    /// </summary>
    /// <param name="path">
    /// A file, a folder of hassil files to be merged, Home Assistant's sentence collection, or "home-assistant" for
    /// Hark's own sentences for it.
    /// </param>
    /// <exception cref="HarkException">The file cannot be read, or the grammar is faulty.</exception>
    public static Grammar Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Load(path, language: null);
    }

    /// <summary>Reads a grammar file from the rest of a stream, which stays open. It opens no other file.</summary>
    /// <exception cref="HarkException">The stream is no text, or the grammar is faulty or refers to a file.</exception>
    [OverloadResolutionPriority(-1)] // so that Load(null) is not ambiguous
    public static Grammar Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Parse(GrammarText.Read(stream, "the grammar stream"));
    }

    /// <summary>
    /// Reads the text of a grammar in any syntax that <see cref="Load(string)"/> takes. It opens no file.
    /// </summary>
    /// <exception cref="HarkException">The grammar is faulty, or refers to another file.</exception>
    public static Grammar Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Create(new GrammarReader(language: null).Parse(text));
    }

    /// <summary>
    /// The meaning of typed text, or null when the grammar lacks it. Case and punctuation do not count.
    /// </summary>
    /// <exception cref="HarkException">The text has more than 1,000 words or 100,000 characters.</exception>
    public GrammarMatch? Match(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return _matcher.MatchTyped(text, TakesCourtesy);
    }

    /// <summary>A grammar in which a slot takes these phrases in place of its old ones.</summary>
    /// <param name="slot">The name of a slot, or else of a rule or a hassil list.</param>
    /// <param name="phrases">Plain words, never a template. Each is its own value.</param>
    /// <exception cref="HarkException">The grammar has no such name, or grows too large.</exception>
    public Grammar WithSlotValues(string slot, IEnumerable<string> phrases)
    {
        ArgumentNullException.ThrowIfNull(phrases);
        return WithSlotValues(slot, phrases.Select(phrase => new SlotValue(phrase)));
    }

    /// <summary>A grammar in which a slot takes these values in place of its old ones.</summary>
    /// <param name="slot">The name of a slot, or else of a rule or a hassil list.</param>
    /// <param name="values">With none, the sentences that need the slot cannot be said.</param>
    /// <exception cref="HarkException">The grammar has no such name, or grows too large.</exception>
    [OverloadResolutionPriority(1)] // so that an empty list, [], is not ambiguous
    public Grammar WithSlotValues(string slot, IEnumerable<SlotValue> values)
    {
        ArgumentNullException.ThrowIfNull(slot);
        ArgumentNullException.ThrowIfNull(values);
        SlotValue[] all = [.. values.Select(value => value ?? throw new ArgumentNullException(nameof(values)))];
        return new Grammar(SlotEditor.Replace(Rules, slot, all), _switchedOff) { IsCurt = IsCurt };
    }

    /// <summary>A grammar in which an intent is switched on or off.</summary>
    /// <exception cref="HarkException">The grammar has no such intent.</exception>
    public Grammar WithIntent(string intent, bool enabled)
    {
        ArgumentNullException.ThrowIfNull(intent);
        string[] others = Array.FindAll(_switchedOff, name => name != intent);
        return Rules.Intents.Any(known => known.Name == intent)
            ? new Grammar(Rules, enabled ? others : [.. others, intent]) { IsCurt = IsCurt }
            : throw new HarkException(Rules.Place.File, $"the grammar has no intent \"{intent}\".");
    }

    /// <summary>
    /// A grammar whose hassil <c>requires_context</c> and <c>excludes_context</c> see this value, such as the area
    /// that the microphone is in. Other syntaxes have no context, and are unchanged.
    /// </summary>
    /// <param name="key">The name in the context.</param>
    /// <param name="value">A string, a number or a bool; null takes the key away.</param>
    public Grammar WithContext(string key, object? value)
    {
        ArgumentNullException.ThrowIfNull(key);
        value = value is null ? null : SlotText.Coerce(value);
        return Rules.Templates is { } templates
            ? new Grammar(templates.WithContext(key, value).Read(), _switchedOff) { IsCurt = IsCurt }
            : this;
    }

    /// <summary>
    /// A grammar that does, or does not, understand "um", "please", "could you", "thanks" and their like around a
    /// sentence, and leave them out of its text. An English grammar does by default.
    /// </summary>
    public Grammar WithCourtesy(bool enabled) => enabled == !IsCurt ? this : new Grammar(this) { IsCurt = !enabled };

    /// <summary>Loads a grammar whose files may be in one of a language's legacy code pages.</summary>
    internal static Grammar Load(string path, string? language) => Load([path], language, new Surroundings());

    /// <summary>The same for several files and folders together, and for a home.</summary>
    internal static Grammar Load(IReadOnlyList<string> paths, string? language, Surroundings surroundings) =>
        Create(new GrammarReader(language).Load(paths, surroundings));

    internal static Grammar Create(RuleSet rules)
    {
        var grammar = new Grammar(rules, []);
        return rules.AwaitsValues ? grammar : grammar.Sayable();
    }

    /// <summary>This grammar, unless nothing in it can be said. Only an application can give awaited values.</summary>
    internal Grammar Sayable() => Graph.Arcs.Count > 0
        ? this
        : throw (Rules.Intents is [var first, ..] ? first.Place : Rules.Place)
            .Error("the grammar is empty: it has no sentence that can be said.");

    /// <summary>The meaning of the words on a path through <see cref="Graph"/>.</summary>
    internal GrammarMatch? Match(ReadOnlySpan<string> words) => _matcher.MatchRecognized([.. words], TakesCourtesy);

    /// <summary>The sentences, shortest first and without skip words. There may be no end to them.</summary>
    internal IEnumerable<string> Examples() =>
        SentenceFinder.For(Rules, ActiveIntents).ShortestFirst().Select(words => string.Join(' ', words));

    /// <summary>The role of each word of a search graph: those of <see cref="Graph"/>, and then any added.</summary>
    internal WordRole[] RolesOf(IReadOnlyList<string> words)
    {
        HashSet<string> skipped = [.. Rules.Skips.SelectMany(skip => skip).Select(word => word.Key)];
        if (skipped.Count > 0)
        {
            skipped.ExceptWith(
                Node.Within(ActiveIntents.Select(intent => intent.Sentences)).OfType<Word>().Select(word => word.Key));
        }

        return
        [
            .. words.Select((word, i) => i >= Graph.Words.Count ? Courtesy.RoleOf(word)
                : skipped.Count > 0 && skipped.Contains(Words.Key(word)) ? WordRole.Skip
                : WordRole.Own),
        ];
    }

    /// <summary>Where a word of <see cref="Graph"/> is first written.</summary>
    internal Place PlaceOf(int wordIndex) => _places[wordIndex];
}
