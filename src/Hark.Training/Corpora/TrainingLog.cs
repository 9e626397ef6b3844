namespace Hark.Training.Corpora;

/// <summary>
/// Tells the user how a job on a manifest is going, and counts what it had to leave out. For one thread.
/// </summary>
/// <param name="manifest">The manifest's name, for messages.</param>
/// <param name="progress">Takes each line of progress.</param>
/// <param name="warn">Takes each warning.</param>
internal sealed class TrainingLog(string manifest, Action<string>? progress = null, Action<string>? warn = null)
{
    private readonly HashSet<ManifestRow> _skipped = new(ReferenceEqualityComparer.Instance);

    public string Manifest => manifest;

    public int SkippedRecordings => _skipped.Count;

    /// <summary>How many of the skipped recordings could not be read at all.</summary>
    public int UnreadableRecordings { get; private set; }

    public List<string> SkippedUnits { get; } = [];

    public void Progress(FormattableString line) => progress?.Invoke(FormattableString.Invariant(line));

    public void Warn(string line) => warn?.Invoke(line);

    public void Skip(ManifestRow row, string cause)
    {
        if (_skipped.Add(row))
        {
            Warn($"{manifest}:{row.Line}: skipped {row.Audio}: {cause}");
        }
    }

    /// <summary>Skips a row for an error, which names a file only when the recording could not be read.</summary>
    public void Skip(ManifestRow row, HarkException error)
    {
        UnreadableRecordings += error.File is null ? 0 : 1;
        Skip(row, error.Cause);
    }

    public void SkipUnit(string name, string cause)
    {
        SkippedUnits.Add(name);
        Warn($"{manifest}: skipped the unit \"{name}\": {cause}");
    }

    /// <summary>Skips each recording that has a fault, and gives the others.</summary>
    public Recording[] Sift(Recording[] recordings, Func<Recording, string?> faultOf)
    {
        var sound = new List<Recording>();
        foreach (Recording recording in recordings)
        {
            if (faultOf(recording) is { } fault)
            {
                Skip(recording.Row, fault);
            }
            else
            {
                sound.Add(recording);
            }
        }

        return RequireAny(sound);
    }

    /// <summary>The recordings that a job goes on with, of which there must be some.</summary>
    public T[] RequireAny<T>(IEnumerable<T> recordings) => recordings.ToArray() is [_, ..] some
        ? some
        : throw new HarkException(manifest, "no recording is left to work with.");
}
