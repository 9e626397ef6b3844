using System.Runtime.CompilerServices;
using Hark.Core;
using Hark.Core.Search;
using Hark.Core.Storage;
using Hark.Grammars.Syntax;
using Hark.IO.Files;
using Hark.Phonetics.Words;
using Hark.Recognition;

namespace Hark;

/// <summary>How a language sounds and how its words are said. Immutable, and safe to share between threads.</summary>
public sealed class Model
{
    private const int MaxBytes = 512 << 20;

    private static readonly Lazy<Model> BuiltIn =
        new(() => new Model(new ModelFile(EmbeddedModel.Bytes, "the English model") { IsBuiltIn = true }));

    private readonly string? _dictionaryPath, _language;
    private readonly ConditionalWeakTable<Grammar, SearchSpace> _spaces = [];
    private readonly CompiledGrammar? _compiled;
    private readonly ModelLexicon? _lexicon;

    internal Model(ModelFile file)
        : this(file, new AcousticModel(file), null, null)
    {
    }

    private Model(ModelFile file, AcousticModel acoustics, string? dictionaryPath, string? language)
    {
        (File, Acoustics, _dictionaryPath, _language) = (file, acoustics, dictionaryPath, language);
        _compiled = file.Has(StoredSearchGraph.Tag) ? new CompiledGrammar(file, acoustics) : null;
        _lexicon = _compiled is null ? ModelLexicon.Open(file, acoustics.Phones, dictionaryPath, language)
            : dictionaryPath is null ? null : throw _compiled.Refusal;
    }

    /// <summary>The US English model that is built into the library.</summary>
    public static Model English => BuiltIn.Value;

    /// <summary>The grammar that <c>hark compile</c> cut this model down to; null for a model that takes any.</summary>
    public Grammar? Grammar => _compiled?.Grammar;

    internal ModelFile File { get; }

    internal AcousticModel Acoustics { get; }

    internal ModelLexicon Lexicon => _lexicon ?? throw _compiled!.Refusal;

    /// <summary>Whether it can find a phrase inside other talk.</summary>
    internal bool CanSpot => Acoustics is { Search.BackgroundStates: > 0, Verification: not null };

    internal IPronouncer Pronouncer => Lexicon.Pronouncer;

    /// <summary>Reads a <c>.hark</c> file, and verifies all of it.</summary>
    /// <exception cref="HarkException">The file cannot be read, is damaged, or is of a newer format.</exception>
    public static Model Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new Model(ReadFile(path));
    }

    /// <summary>Reads a <c>.hark</c> file from the rest of a stream, which stays open, and verifies it.</summary>
    /// <exception cref="HarkException">The stream cannot be read, is damaged, or is of a newer format.</exception>
    [OverloadResolutionPriority(-1)] // so that Load(null) is not ambiguous
    public static Model Load(Stream stream)
    {
        const string Name = "the model stream";
        ArgumentNullException.ThrowIfNull(stream);
        return new Model(Verified(InputFile.ReadAllBytes(stream, Name, MaxBytes), Name));
    }

    /// <summary>This model with a dictionary whose pronunciations override all others.</summary>
    /// <exception cref="HarkException">The file cannot be read, or uses a phone that the model lacks.</exception>
    public Model WithDictionary(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new Model(File, Acoustics, path, _language);
    }

    /// <summary>This model for words in another language, such as "sk" or "lt", said with its nearest phones.</summary>
    /// <exception cref="HarkException">Hark has no rules for the language.</exception>
    public Model WithLanguage(string language)
    {
        ArgumentNullException.ThrowIfNull(language);
        return new Model(File, Acoustics, _dictionaryPath, language);
    }

    /// <summary>The sections of a model or a lexicon, all verified.</summary>
    internal static ModelFile ReadFile(string path) => Verified(InputFile.ReadAllBytes(path, MaxBytes), path);

    /// <summary>What the options of the same names ask for; null leaves the default.</summary>
    internal static Model Open(string? path, string? dictionary, string? language)
    {
        Model model = path is null ? English : Load(path);
        return dictionary is null && language is null
            ? model
            : new Model(model.File, model.Acoustics, dictionary, language);
    }

    /// <summary>This model with other search settings.</summary>
    internal Model With(SearchOptions search) => With(Acoustics with { Search = search });

    /// <summary>This model with other parts.</summary>
    internal Model With(AcousticModel acoustics) => new(File, acoustics, _dictionaryPath, _language);

    /// <summary>The grammar's network, which is built once however many recognizers use it.</summary>
    internal SearchSpace SpaceOf(Grammar grammar) =>
        _spaces.GetOrAdd(grammar, key => _compiled?.SpaceOf(key) ?? SearchSpace.Of(key, Speaking(key)));

    /// <summary>A grammar that declares a language with rules needs no --lang.</summary>
    internal Model Speaking(Grammar grammar) => Speaking(grammar.Language);

    internal Model Speaking(string? declared) => _language is null && LanguageTag.Rules(declared) is not null
        ? WithLanguage(LanguageTag.Primary(declared)!)
        : this;

    private static ModelFile Verified(byte[] bytes, string name)
    {
        var file = new ModelFile(bytes, name);
        file.ToSections();
        return file;
    }
}
