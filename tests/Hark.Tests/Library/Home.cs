using Hark.IO.Audio;

namespace Hark.Tests.Library;

/// <summary>The sample grammar and recordings, as an application would hold them.</summary>
internal static class Home
{
    public static string[] Commands { get; } = ["lights-on", "dim-hall", "temperature", "blinds"];

    public static Grammar Load(string extension = "gram") =>
        Grammar.Load(Needs.Repository($"samples/home.{extension}"));

    public static string Path(string recording) => Needs.Repository($"samples/{recording}.wav");

    public static short[] Samples(string recording, int rate = 16000) => Array.ConvertAll(
        AudioReader.ReadAll(Path(recording), rate),
        sample => (short)Math.Clamp(sample, short.MinValue, short.MaxValue));

    /// <summary>Everything in a result, with its numbers in full, in a form that no culture changes.</summary>
    public static string Dump(RecognitionResult result) => string.Join(
        '\n',
        [
            FormattableString.Invariant($"{result.Reason} {result.Confidence} {result}"),
            .. result.Words.Select(w => FormattableString.Invariant($"{w.Word} {w.Start} {w.End} {w.Confidence}")),
            .. result.Alternatives.Select(other => FormattableString.Invariant($"{other.Text} {other.Confidence}")),
        ]);
}
