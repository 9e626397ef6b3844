using System.CommandLine;
using Hark.IO.Text;
using Hark.Phonetics.Diphones;
using Hark.Phonetics.Languages;

namespace Hark.Cli.Commands;

/// <summary>Turns text into diphones as the options that all of <c>hark diphones</c> shares say.</summary>
internal sealed class DiphoneText
{
    private const int MaxLineLength = 1_000_000;

    private static readonly Option<bool> Transcribed =
        new("--phones") { Description = "The text is already phones, with spaces between." };
    private static readonly Option<string?> Classes =
        Options.File("--classes", "Phonemes and their classes, in place of the language's.");

    private readonly Language? _language;
    private readonly PhoneReader _reader;
    private int _skipped;
    private string? _firstFault;

    public DiphoneText(ParseResult parsed)
    {
        _language = LanguageOption.Find(parsed);
        string? alphabet = parsed.GetValue(LanguageOption.Alphabet);
        Phonemes = parsed.GetValue(Classes) is { } path
            ? PhonemeSet.Read(path)
            : PhonemeSet.Of(alphabet == Language.EnglishAlphabet ? null : _language);
        _reader = parsed.GetValue(Transcribed) ? PhoneReaders.Transcribed
            : _language is not null ? _language.Transcriber(alphabet ?? _language.Settings.DiphoneAlphabet).Stretches
            : PhoneReaders.Over(Options.OpenModel(parsed).Pronouncer);
    }

    public static Argument<string[]> Files { get; } =
        Options.Argument<string[]>("FILE", "Text. Without any, or for -, standard input.", ArgumentArity.ZeroOrMore);

    public PhonemeSet Phonemes { get; }

    /// <summary>A subcommand with the shared options.</summary>
    public static Command Command(string name, string description, params Option[] options)
    {
        var command = new Command(name, description);
        Option[] shared =
        [
            Options.Language, LanguageOption.Alphabet, Transcribed, Classes, Options.Model, Options.Dictionary,
            Options.Json,
        ];
        Array.ForEach([.. options, .. shared], command.Add);
        return command;
    }

    /// <summary>Each line of the files, with its diphones.</summary>
    public IEnumerable<(string Line, List<Diphone> Diphones, bool IsWhole)> ReadLines(string[]? files)
    {
        foreach (string file in files is [_, ..] ? files : ["-"])
        {
            IEnumerable<(string, int)> lines = file == "-"
                ? Terminal.InputLines(_language?.Legacy).Select((line, i) => (line, i + 1))
                : TextFile.Lines(TextFile.Read(file, _language?.Legacy));
            foreach ((string line, int number) in lines)
            {
                int before = _skipped;
                yield return (line, Read(line, file == "-" ? "standard input" : file, number), _skipped == before);
            }
        }

        if (_skipped > 0)
        {
            Terminal.Warning(
                $"{_skipped} {(_skipped == 1 ? "word was" : "words were")} left out. The first: {_firstFault}");
        }
    }

    public DiphoneCounts Count(string[]? files) => Count(ReadLines(files).Select(line => line.Diphones));

    public DiphoneCounts Count(IEnumerable<IEnumerable<Diphone>> texts) =>
        new DiphoneCounts(Phonemes, texts.SelectMany(diphones => diphones).ToArray()) is { Total: > 0 } counts
            ? counts
            : throw new HarkException(null, "the text has no word that can be pronounced.");

    /// <summary>The diphones of a text, all of whose words must have a pronunciation.</summary>
    public List<Diphone> Read(string text) => Diphones(text, fault => throw new HarkException(null, fault));

    private List<Diphone> Read(string line, string file, int number)
    {
        if (line.Length > MaxLineLength)
        {
            throw new HarkException(file, $"the line passes the limit of {MaxLineLength} characters.", number);
        }

        try
        {
            return Diphones(line, fault =>
            {
                _skipped++;
                _firstFault ??= $"{file}:{number}: {fault}";
            });
        }
        catch (HarkException e) when (e.File is null)
        {
            throw new HarkException(file, e.Cause, number);
        }
    }

    private List<Diphone> Diphones(string text, Action<string> skip) =>
        [.. _reader(text, skip).SelectMany(stretch => Diphone.Between(stretch.Select(Phonemes.Number)))];
}
