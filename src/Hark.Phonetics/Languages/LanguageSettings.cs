using Hark.Phonetics.Rewriting;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Languages;

/// <summary>A language's <c>language.txt</c>: a key and its values on each line.</summary>
internal sealed class LanguageSettings
{
    public const string FileName = "language.txt";

    private const int MaxJoins = 8;

    public LanguageSettings(DataFile file)
    {
        file.ForEachLine((line, _) => Read(DataFile.Words(line)));
        if (Name.Length == 0 || Letters.Length == 0 || Alphabets.Length == 0)
        {
            throw new HarkException(file.Name, "a language needs the lines \"name\", \"letters\" and \"alphabets\".");
        }
    }

    public string Name { get; private set; } = "";

    public string Letters { get; private set; } = "";

    /// <summary>Whether a grave, an acute or a tilde on a letter marks stress.</summary>
    public bool HasStressAccents { get; private set; }

    public string[] CodePages { get; private set; } = [];

    public string[] Morphemes { get; private set; } = [];

    public string[] Exceptions { get; private set; } = [];

    /// <summary>The first is what <c>spelling.rules</c> writes; each other has a rule file of its name.</summary>
    public string[] Alphabets { get; private set; } = [];

    /// <summary>Sample next words, one for each way in which a next word can change the end of a word.</summary>
    public string[] Joins { get; private set; } = [];

    /// <summary>
    /// The slots of a syllable, each with the roles that can fill it. Empty if the language has no template.
    /// </summary>
    public string[][] Template { get; private set; } = [];

    /// <summary>Rule files that adjust syllables to their neighbours.</summary>
    public string[] Stages { get; private set; } = [];

    /// <summary>The alphabet whose phones <c>diphones.rules</c> classifies; null for the language's own.</summary>
    public string? DiphoneAlphabet { get; private set; }

    private void Read(string[] words)
    {
        string[] values = words[1..];
        switch (words[0])
        {
            case "name":
                Name = string.Join(' ', values);
                break;
            case "letters":
                Letters = Spelling.Fold(string.Concat(values));
                break;
            case "stress-accents":
                HasStressAccents = true;
                break;
            case "code-pages":
                CodePages = values;
                break;
            case "morphemes":
                Morphemes = values;
                break;
            case "exceptions":
                Exceptions = values;
                break;
            case "alphabets":
                Alphabets = values;
                break;
            case "joins":
                Joins = values.Length <= MaxJoins ? values : throw DataFile.Fault($"more than {MaxJoins} joins.");
                break;
            case "template":
                Template = [.. values.Select(slot => slot.Split('/'))];
                break;
            case "stages":
                Stages = values;
                break;
            case "diphones":
                DiphoneAlphabet = values.FirstOrDefault();
                break;
            default:
                throw DataFile.Fault($"\"{words[0]}\" is not a setting of a language.");
        }
    }
}
