using Hark.Core.Diagnostics;

namespace Hark.Tools.Profiling;

internal static class StageNames
{
    /// <summary>Each <see cref="Stage"/> as JSON names it.</summary>
    public static string[] All { get; } =
    [
        "resampling", "spectrum", "speech_detection", "noise_removal", "cepstra", "gaussians", "search", "confidence",
        "result", "other",
    ];

    public static string Label(string name) => name.Replace('_', ' ');
}
