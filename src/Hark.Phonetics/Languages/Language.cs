using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using Hark.IO.Text;
using Hark.Phonetics.Rewriting;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Languages;

/// <summary>What a user may change about a language's dictionaries.</summary>
/// <param name="ExceptionsPath">More exceptions, which come before the language's own.</param>
/// <param name="MorphemesPath">More morpheme boundaries, likewise.</param>
/// <param name="OwnExceptions">Whether to use the language's own exceptions.</param>
internal sealed record LanguageOptions(
    string? ExceptionsPath = null, string? MorphemesPath = null, bool OwnExceptions = true);

/// <summary>
/// A language whose pronunciation follows from its spelling by rule. Each of its files is read when first needed.
/// Safe to share between threads.
/// </summary>
internal sealed class Language
{
    /// <summary>The alphabet that recodes a language onto the phones of the built-in English model.</summary>
    public const string EnglishAlphabet = "en";

    // Prefixes stack, as in "naj-ne-pred-", and each pass finds the one after the last.
    private const int MorphemePasses = 3;

    private readonly LanguageOptions _options;
    private readonly ConcurrentDictionary<string, RewriteRuleFile> _ruleFiles = [];
    private readonly Lazy<RewriteStep[]> _dictionaries;
    private readonly Lazy<Numerals?> _numbers;
    private readonly Lazy<Syllabifier> _syllabifier;

    private Language(LanguageFiles files, LanguageOptions options)
    {
        _options = options;
        Files = files;
        Settings = new LanguageSettings(files.Open(LanguageSettings.FileName));
        Symbols = new SymbolTable(Settings.Letters);
        Legacy = Settings.CodePages is [] ? null : new LanguageEncoding(Name, Settings.Letters, Settings.CodePages);
        _dictionaries = new(() => Dictionaries(marksOnly: false));
        _numbers = new(() => files.Has(Numerals.FileName) ? new Numerals(files.Open(Numerals.FileName)) : null);
        _syllabifier = new(() => new Syllabifier(this));
    }

    /// <summary>The codes of the languages whose rules come with Hark.</summary>
    public static IEnumerable<string> BuiltIn => LanguageFiles.BuiltInWith(LanguageSettings.FileName);

    public string Name => Settings.Name;

    /// <summary>
    /// How to read the language's files that are not Unicode: <see cref="TextFile"/>'s <c>legacy</c>.
    /// </summary>
    public Encoding? Legacy { get; }

    /// <summary>The words for numbers, or null if the language lists none.</summary>
    public Numerals? Numbers => _numbers.Value;

    public Syllabifier Syllabifier => _syllabifier.Value;

    public LanguageFiles Files { get; }

    public LanguageSettings Settings { get; }

    public SymbolTable Symbols { get; }

    /// <summary>The rules from letters to the language's own phones.</summary>
    public RewriteRuleFile SpellingRules => Rules("spelling");

    /// <summary>
    /// The language with a code such as "sk" or "lt-LT", or in a folder. Null for English and for no code, because
    /// English has a lexicon instead of rules.
    /// </summary>
    public static Language? Find(string? codeOrFolder, LanguageOptions? options = null)
    {
        if (IsFolder(codeOrFolder))
        {
            return new Language(new LanguageFiles(Path.GetFullPath(codeOrFolder)), options ?? new());
        }

        return CodeOf(codeOrFolder) is not ({ } code and not "en") ? null
            : BuiltIn.Contains(code) ? new Language(new LanguageFiles(code), options ?? new())
            : throw new HarkException(
                null,
                $"Hark has no rules for the language \"{codeOrFolder}\". Give en, {string.Join(", ", BuiltIn)} "
                    + $"or a folder with a {LanguageSettings.FileName}.");
    }

    /// <summary>The "sk" of "sk-SK". A path is no tag, and stays as it is.</summary>
    public static string? CodeOf(string? tag) =>
        tag is null || tag.Contains('/') ? tag : tag.Split('-', '_')[0].ToLowerInvariant();

    /// <summary>Whether a name stands for a folder of rules. A built-in language's bare code never does.</summary>
    public static bool IsFolder([NotNullWhen(true)] string? name) =>
        name is not (null or "" or "en") && !BuiltIn.Contains(name)
        && File.Exists(Path.Join(name, LanguageSettings.FileName));

    /// <summary>Pronounces single words, each in every form that a following word can give it.</summary>
    /// <param name="alphabet">
    /// One of the language's alphabets, such as <see cref="EnglishAlphabet"/>; null for its own.
    /// </param>
    public IPronouncer Pronouncer(string? alphabet = null) => new RulePronouncer(Transcriber(alphabet), Settings.Joins);

    /// <summary>
    /// The pronouncer whose alphabet suits a model with these phones. Null when none does, and the model must use its
    /// own lexicon.
    /// </summary>
    public IPronouncer? PronouncerFor(IReadOnlyCollection<string> modelPhones)
    {
        string sample = string.Join(", ", Settings.Letters.Select(letter => $"{letter}{Settings.Letters[0]}"));

        // English is tried first, to spare the usual case the loading of every alphabet.
        return Settings.Alphabets.OrderBy(alphabet => alphabet != EnglishAlphabet)
            .FirstOrDefault(alphabet => Transcriber(alphabet).Transcribe(sample, 1) is [var way] &&
                way.Phones.All(modelPhones.Contains)) is { } fitting
            ? Pronouncer(fitting)
            : null;
    }

    public Transcriber Transcriber(string? alphabet = null)
    {
        string[] alphabets = Settings.Alphabets;
        int index = alphabet is null
            ? 0
            : Array.FindIndex(alphabets, name => name.Equals(alphabet, StringComparison.OrdinalIgnoreCase));
        if (index < 0)
        {
            throw new HarkException(
                null, $"{Name} has no alphabet \"{alphabet}\". It has {string.Join(", ", alphabets)}.");
        }

        return new Transcriber(
            this, [.. _dictionaries.Value, .. SpellingRules.Steps], index == 0 ? [] : Rules(alphabets[index]).Steps);
    }

    public RewriteRuleFile Rules(string name) =>
        _ruleFiles.GetOrAdd(name, _ => new RewriteRuleFile($"{name}.rules", Files.Open, Symbols));

    /// <summary>The steps that look words up, in the order in which they run.</summary>
    public RewriteStep[] Dictionaries(bool marksOnly)
    {
        IEnumerable<DataFile> morphemes = UserFile(_options.MorphemesPath)
            .Concat(Settings.Morphemes.Select(Files.Open));
        IEnumerable<DataFile> exceptions = _options.OwnExceptions ? Settings.Exceptions.Select(Files.Open) : [];
        return
        [
            .. Enumerable.Repeat(new RewriteStep("morphemes", Read(morphemes)), MorphemePasses),
            new RewriteStep("your exceptions", Read(UserFile(_options.ExceptionsPath)), settles: true),
            new RewriteStep("exceptions", Read(exceptions), settles: true),
        ];

        List<RewriteRule> Read(IEnumerable<DataFile> files) => FragmentDictionary.Read(files, Symbols, marksOnly);

        DataFile[] UserFile(string? path) => path is null ? [] : [DataFile.Read(path, Legacy)];
    }
}
