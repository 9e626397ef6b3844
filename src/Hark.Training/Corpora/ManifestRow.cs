namespace Hark.Training.Corpora;

/// <summary>One recording and what was said in it. A cell that is absent is empty.</summary>
/// <param name="Audio">The path to open.</param>
/// <param name="Speaker">Who spoke.</param>
/// <param name="Text">The transcript.</param>
/// <param name="Intent">The expected intent.</param>
/// <param name="Slots">The expected slots.</param>
/// <param name="Line">The row's line in the manifest, for messages.</param>
internal sealed record ManifestRow(
    string Audio, string Speaker, string Text, string Intent, IReadOnlyDictionary<string, string> Slots, int Line)
{
    /// <summary>The recording holds no command.</summary>
    public bool MustBeRejected => Text.Length == 0 && Intent.Length == 0;
}
