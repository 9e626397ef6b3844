using Hark.Grammars.Syntax;
using Hark.IO.Audio;
using Hark.IO.Files;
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
    private const int MaxNameLength = 40;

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

    // A spreadsheet takes a cell for a formula unless a space comes first, which a manifest's reader drops.
    private static string Cell(string text)
    {
        text = text is ['=' or '+' or '-' or '@', ..] ? " " + text : text;
        return text.Contains('"') ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
