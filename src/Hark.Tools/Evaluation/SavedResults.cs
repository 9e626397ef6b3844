using Hark.IO.Text;
using Hark.Training.Corpora;

namespace Hark.Tools.Evaluation;

/// <summary>
/// Results that <c>hark recognize --json</c> printed, or another recognizer in the same form. A file with no result
/// counts as rejected; of several, the first accepted one counts.
/// </summary>
internal sealed class SavedResults
{
    private static readonly RecognitionResult Absent = new() { Reason = RejectionReason.NoSpeech };

    private readonly Dictionary<string, Claim> _claims = [];
    private readonly PathEndings _recordings;
    private readonly string _name;

    /// <summary>Gives each result to the recording whose path ends most like its own, if there is only one.</summary>
    public SavedResults(string text, string name, IEnumerable<ManifestRow> rows)
    {
        (_name, _recordings) = (name, new PathEndings(rows.Select(row => Path.GetFullPath(row.Audio))));
        ResultReader.Read(text, name, Add);
    }

    /// <summary>How many recordings were asked for and had no result.</summary>
    public int Missing { get; private set; }

    public static SavedResults Read(string path, IEnumerable<ManifestRow> rows) => new(TextFile.Read(path), path, rows);

    public RecognitionResult Of(string audio)
    {
        Claim? claim = _claims.GetValueOrDefault(Path.GetFullPath(audio));
        Missing += claim is null ? 1 : 0;
        return claim?.Rival is null
            ? claim?.Result ?? Absent
            : throw new HarkException(_name, $"both {claim.File} and {claim.Rival} could be the result for {audio}.");
    }

    private void Add(string file, RecognitionResult result)
    {
        if (_recordings.Closest(file) is var (audio, shared))
        {
            Claim? known = _claims.GetValueOrDefault(audio);
            _claims[audio] = known is null || shared > known.SharedNames ? new Claim(file, shared, result)
                : shared < known.SharedNames ? known
                : file != known.File ? known with { Rival = file }
                : known.Result.Accepted ? known : known with { Result = result };
        }
    }

    // The rival is another file whose path ends just as much like the recording's.
    private sealed record Claim(string File, int SharedNames, RecognitionResult Result, string? Rival = null);
}
