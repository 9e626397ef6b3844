using static System.FormattableString;

namespace Hark.Tools.Profiling;

/// <summary>Says in words whether the device of a run keeps up with live audio, and what to change if not.</summary>
internal sealed class Assessment(Profile run)
{
    public const string KeepsUp = "keeps up", BarelyKeepsUp = "barely keeps up", FallsBehind = "does not keep up";

    public const string Disturbance =
        "Other programs took the CPU during the run, so the times of stages, frames and results are too long. "
        + "The share of a core holds.";

    // Speech costs about twice the average of a recording, and a user notices an answer that takes half a second.
    private const double ComfortableShare = 0.5, NoticedMs = 500;

    // Stages are timed by the clock. Past this much of the CPU time, they have been waiting for a core.
    private const double BusyRatio = 1.25;

    private const double ShortRunSeconds = 5;

    public string Verdict => Share >= 1 || Figure("overruns") > 0 ? FallsBehind
        : Share > ComfortableShare || (Figure("result_median_ms") > NoticedMs && !WasDisturbed) ? BarelyKeepsUp
        : KeepsUp;

    public bool WasDisturbed => run.Stages.Values.Sum() > BusyRatio * Figure("cpu_s");

    public string Headline =>
        $"This device {Verdict}{(run.Facts.TryGetValue("grammar", out string? grammar) ? $" with {grammar}" : "")}.";

    // Of one core.
    private double Share => Figure("real_time_factor");

    /// <summary>What the verdict rests on.</summary>
    public IEnumerable<string> Reasons()
    {
        yield return Share switch
        {
            <= 0 => "The run was too short for its CPU time to be measured.",
            < 1 => $"Recognition takes {Rounded(100 * Share)}% of one core, so a processor "
                + $"{Rounded(1 / Share)} times slower would just keep up.",
            _ => $"Recognition takes {Rounded(Share)} times as long as the audio lasts.",
        };
        if (Figure("results") > 0)
        {
            yield return $"Once an utterance has ended, its result takes {Rounded(Figure("result_median_ms"))} ms at "
                + $"the median and {Rounded(Figure("result_worst_ms"))} ms at worst.";
        }

        if (Figure("overruns") > 0)
        {
            yield return Invariant($"Times that the microphone lost audio: {Figure("overruns"):0}.");
        }
    }

    /// <summary>Why the figures may mislead.</summary>
    public IEnumerable<string> Warnings()
    {
        if (WasDisturbed)
        {
            yield return Disturbance;
        }

        if (run.Facts.GetValueOrDefault("build") == "JIT")
        {
            yield return "This is not the native program, so much of the time went into compiling Hark itself.";
        }

        if (Figure("audio_s") < ShortRunSeconds)
        {
            yield return "A few seconds of audio give only rough figures. Measure a minute or more.";
        }
    }

    /// <summary>What to change, most promising first; nothing when the device keeps up.</summary>
    public IEnumerable<string> Advice()
    {
        double all = run.Stages.Values.Sum();
        double Part(params string[] stages) => stages.Sum(stage => run.Stages.GetValueOrDefault(stage));
        (bool Applies, string Text)[] remedies =
        [
            (run.Facts.GetValueOrDefault("build") == "JIT", "Use the native program, from the .deb or the .tar.gz."),
            (run.Facts.GetValueOrDefault("throttling") is not (null or "none" or "unknown"),
                "The board has been throttled: give it a stronger power supply, or cool it."),
            (WasDisturbed, "Stop the other programs that use the CPU, or give Hark a higher priority."),
            (run.Facts.GetValueOrDefault("vector_path") == "plain",
                "Hark runs without vector instructions here. Use a 64-bit ARM system, or a processor with AVX2."),
            (Part("resampling") > all / 5, "Record at 16 kHz, which needs no resampling."),
            (Part("gaussians", "search", "confidence") > all / 3,
                "Use a smaller grammar, or let `hark profile --budget` find a cheaper search."),
            (Part("spectrum", "speech_detection", "noise_removal") > all / 3,
                "Listen only while a button is held, or train a small model of your own words with `hark enroll`."),
        ];
        return remedies.Where(remedy => remedy.Applies && Verdict != KeepsUp).Select(remedy => remedy.Text);
    }

    private double Figure(string name) => run.Figures.GetValueOrDefault(name);

    private static string Rounded(double value) =>
        value >= 10 ? Invariant($"{value:N0}") : value >= 1 ? Invariant($"{value:0.0}") : Invariant($"{value:0.00}");
}
