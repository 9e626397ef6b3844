using Hark.Grammars.Syntax;
using Hark.IO.Audio;
using Hark.IO.Files;
using Hark.IO.Tables;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Words;
using Hark.Training.Corpora;
using Hark.Training.Recipes;
using Hark.Training.Units;

namespace Hark.Tools.Enrolment;

/// <summary>
/// A folder of takes with their manifest, which is up to date after every take. A recording is never overwritten, and
/// one that the user has deleted is forgotten.
/// </summary>
internal sealed class TakeFolder
{
    private const int MaxNameLength = 40, MaxWords = 30;

    private readonly string _folder;
    private readonly List<ManifestRow> _rows;

    public TakeFolder(string folder)
    {
        _folder = folder;
        ManifestPath = Path.Combine(folder, "takes.tsv");
        _rows = File.Exists(ManifestPath) ? [.. Manifest.Read(ManifestPath).Where(row => File.Exists(row.Audio))] : [];
    }

    /// <summary>How takes are trained on: as whole words, of which two examples will do.</summary>
    public static TrainingOptions Recipe { get; } = new(new UnitOptions(UnitKind.Word) { LeastExamples = 2 });

    public string ManifestPath { get; }

    public IReadOnlyList<ManifestRow> Rows => _rows;

    /// <summary>A phrase as a manifest holds it.</summary>
    public static string Tidy(string phrase) => Spelling.Compose(string.Join(' ', Transcript.Words(phrase)));

    /// <summary>The same for a phrase still to be recorded, unless no model could be trained for it.</summary>
    public static string Checked(string phrase)
    {
        string shown = phrase.Length > MaxNameLength ? phrase[..MaxNameLength] + "…" : phrase;
        string[] words = Workers.Attempt(() => Transcript.Words(phrase)).Result ?? [];
        string? fault = words is [] ? "it has no words. Brackets mark noises, not words"
            : words.Length > MaxWords ? $"it has more than the limit of {MaxWords} words, which would not fit a take"
            : words.Any(word => word.Length > DictionaryEntry.MaxLetters)
                ? $"a word is longer than the limit of {DictionaryEntry.MaxLetters} letters"
            : null;
        return fault is null
            ? Tidy(phrase)
            : throw new HarkException(null, $"\"{shown}\" cannot be enrolled: {fault}.");
    }

    /// <summary>A name as a manifest holds it.</summary>
    public static string TidySpeaker(string name) => Spelling.Compose(string.Join(' ', Words.Split(name)));

    public int CountOf(string phrase, string speaker) =>
        _rows.Count(row => row.Speaker == speaker && Spelling.Fold(row.Text) == Spelling.Fold(phrase));

    public void Add(string phrase, string speaker, float[] samples)
    {
        string stem = string.Concat(
            Spelling.Fold(phrase).Take(MaxNameLength).Select(letter => char.IsLetterOrDigit(letter) ? letter : '_'));
        string path = Enumerable.Range(1, int.MaxValue - 1)
            .Select(number => Path.Combine(_folder, FormattableString.Invariant($"{stem}-{number}.wav")))
            .First(name => !Path.Exists(name));
        OutputFile.MakeFolder(_folder);
        WavWriter.Write(path, samples, TakeRecorder.SampleRate);
        _rows.Add(new ManifestRow(path, speaker, phrase, "", new Dictionary<string, string>(), _rows.Count + 2));
        OutputFile.Write(ManifestPath, "audio\tspeaker\ttext\n" + string.Concat(_rows.Select(row =>
            $"{Cell(Path.GetRelativePath(_folder, row.Audio))}\t{Cell(row.Speaker)}\t{Cell(row.Text)}\n")));
    }

    private static string Cell(string text)
    {
        text = SpreadsheetCell.Of(text);
        return text.Contains('"') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
