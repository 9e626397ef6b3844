using Hark.IO.Audio;

namespace Hark.Perf;

/// <summary>The grammar and the recording of 2.8 seconds that every benchmark uses.</summary>
internal static class Sample
{
    public const int Rate = 16000;

    public static string GrammarText { get; } = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "home.gram"));

    public static Grammar Grammar { get; } = Grammar.Parse(GrammarText);

    public static float[] Samples { get; } =
        AudioReader.ReadAll(Path.Combine(AppContext.BaseDirectory, "temperature.wav"), Rate);
}
