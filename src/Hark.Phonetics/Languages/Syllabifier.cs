using Hark.Phonetics.Rewriting;
using Hark.Phonetics.Syllables;

namespace Hark.Phonetics.Languages;

internal enum SyllableMethod
{
    Combined,
    Rules,
    Trigram,
}

/// <summary>
/// Splits a language's words: by its template if it has one, and otherwise by rules and a trigram model.
/// </summary>
internal sealed class Syllabifier : ISyllabifier
{
    private readonly Language _language;
    private readonly Orthography _orthography;
    private readonly RewriteStep[] _steps;
    private readonly Lazy<SyllableModel?> _model;
    private readonly Lazy<HashSet<string>> _nuclei;

    /// <summary>
    /// Makes a syllabifier. A <paramref name="model"/> replaces the language's own model or template.
    /// </summary>
    public Syllabifier(Language language, SyllableModel? model = null)
    {
        _language = language;
        _orthography = new Orthography(language);
        _steps = [.. language.Dictionaries(marksOnly: true), .. language.Rules("syllables").Steps];
        _nuclei = new(() =>
        [
            .. language.Settings.Alphabets.Skip(1).Select(language.Rules).Append(language.SpellingRules)
                .SelectMany(rules => rules.Class("@Nucleus")).Select(symbol => language.Symbols[symbol]),
        ]);
        UsesTemplate = model is null && language.Settings.Template.Length > 0;
        _model = new(() => model ??
            (language.Files.Has(SyllableModel.FileName)
                ? SyllableModel.Read(language.Files.Open(SyllableModel.FileName))
                : null));
    }

    public bool UsesTemplate { get; }

    /// <summary>
    /// The hyphenated splits of a text, best first, in lower case. Of several words, only the best split.
    /// </summary>
    public IReadOnlyList<string> Hyphenate(string text, SyllableMethod method = default) => Words(text) switch
    {
        [] => [],
        [var word] => [.. Splits(word, method).Select(word.Hyphenate)],
        var words => [string.Join(' ', words.Select(word => word.Hyphenate(Splits(word, method)[0])))],
    };

    /// <summary>
    /// One of the language's stages, which adjusts the syllables of a hyphenated split to their neighbours.
    /// </summary>
    public Func<string, string> Stage(string name)
    {
        string[] stages = _language.Settings.Stages;
        string known = stages is [] ? "none" : string.Join(", ", stages);
        RewriteStep[] steps = stages.Contains(name)
            ? _language.Rules(name).Steps
            : throw new HarkException(null, $"{_language.Name} has no stage \"{name}\". It has {known}.");
        return split => string.Join(' ', split.Split(' ').Select(word =>
        {
            // Hyphens are read as word edges, which the stage's rules see as syllable edges.
            Segment[] adjusted = RewriteStep.Run(steps, [new Variant(_orthography.Read(word))], 1)[0].Segments;
            return _orthography.Spell(adjusted, 2, adjusted.Length - 2).Replace('#', '-');
        }));
    }

    /// <summary>Gives each syllable of the phones as long an onset as it has in the spelling's best split.</summary>
    public IReadOnlyList<string[]> Split(string word, IReadOnlyList<string> phones)
    {
        int[] nuclei = [.. Enumerable.Range(0, phones.Count).Where(i => _nuclei.Value.Contains(phones[i]))];
        int[] onsets = [.. Words(word, _ => { }).SelectMany(Onsets)];
        IEnumerable<int> starts = Enumerable.Range(1, Math.Max(nuclei.Length - 1, 0))
            .Select(i => Math.Max(nuclei[i] - (onsets.Length == nuclei.Length ? onsets[i] : 1), nuclei[i - 1] + 1));
        return phones.Count == 0 ? [] :
        [
            .. starts.Prepend(0).Zip(starts.Append(phones.Count), (start, end) => phones.Take(start..end).ToArray()),
        ];

        IEnumerable<int> Onsets(SpelledWord spelled) =>
            spelled.Nuclei.Zip(
                Splits(spelled, SyllableMethod.Combined)[0].Prepend(0), (nucleus, start) => nucleus - start);
    }

    /// <summary>Trains a model on hyphenated words, such as "bys-trý", with white space between them.</summary>
    public SyllableModel Train(string text, string name)
    {
        var words = new List<Syllable[]>();
        new DataFile(name, text).ForEachLine((line, _) => words.AddRange(DataFile.Words(line).Select(Syllables)));
        return words.Count is > 0 and <= DataFile.MaxLines - 10
            ? SyllableModel.Train(words)
            : throw new HarkException(
                name, $"give from 1 to {DataFile.MaxLines - 10} hyphenated words, such as \"bys-trý\".");

        Syllable[] Syllables(string split) =>
            Words(split) is [_, ..] parts && parts.TrueForAll(part => part.Nuclei.Length > 0 || parts.Count == 1)
                ? [.. parts.Select(part => part.SyllableAt(0, part.Graphemes.Length))]
                : throw DataFile.Fault($"\"{split}\" has a syllable without a vowel.");
    }

    private List<int[]> Splits(SpelledWord word, SyllableMethod method) => UsesTemplate
        ? [SyllableTemplate.Split(word, _language.Settings.Template)]
        : SyllableSearch.Split(
            word, method == SyllableMethod.Rules ? null : _model.Value, method != SyllableMethod.Trigram);

    private List<SpelledWord> Words(string text, Action<string>? skip = null)
    {
        Segment[] letters = _orthography.Read(text, skip);
        Segment[] roles = RewriteStep.Run(_steps, [new Variant(letters)], 1)[0].Segments;
        var words = new List<SpelledWord>();
        var graphemes = new List<Grapheme>();
        for (int i = 0; i + 1 < roles.Length; i++)
        {
            (short symbol, Marks marks, int origin) = roles[i];
            if (symbol > SymbolTable.Pause)
            {
                graphemes.Add(new Grapheme(
                    _orthography.Spell(letters, origin, roles[i + 1].Origin),
                    _language.Symbols[symbol],
                    (marks & Marks.SyllableBreak) != 0,
                    (marks & (Marks.Prefix | Marks.Compound)) != 0));
            }
            else if (graphemes.Count > 0)
            {
                words.Add(new SpelledWord([.. graphemes]));
                graphemes.Clear();
            }
        }

        return words;
    }
}
