namespace Hark.Core.Diagnostics;

/// <summary>The parts of recognition that are timed apart, in the order in which audio meets them.</summary>
internal enum Stage
{
    Resampling,
    Spectrum,
    SpeechDetection,
    NoiseRemoval,
    Cepstra,
    Gaussians,
    Search,
    Confidence,

    /// <summary>Making the result: the only stage that may allocate.</summary>
    Result,
    Other,
}

/// <summary>Hears from the per-frame path of one thread. It must not allocate.</summary>
internal interface IProbeListener
{
    /// <summary>A stage starts within the current one.</summary>
    void Enter(Stage stage);

    /// <summary>The stage entered last ends.</summary>
    void Leave();

    void Scored(int gaussians);

    /// <summary>The search has taken a frame of the stored utterance, and has this many tokens.</summary>
    void Decoded(int frame, int tokens);
}

/// <summary>Lets a profiler watch the per-frame path. Until one does, each call costs the test of one flag.</summary>
internal static class Probe
{
    // Spares a process that never profiles the look-up of a thread's variable.
    private static bool _everUsed;

    [ThreadStatic]
    private static IProbeListener? _listener;

    /// <summary>This thread's listener.</summary>
    public static IProbeListener? Listener
    {
        get => _everUsed ? _listener : null;
        set => (_everUsed, _listener) = (true, value);
    }

    /// <summary>Charges the time until the scope ends to a stage.</summary>
    public static Scope Time(Stage stage)
    {
        IProbeListener? listener = Listener;
        listener?.Enter(stage);
        return new Scope(listener);
    }

    internal readonly ref struct Scope(IProbeListener? listener)
    {
        public void Dispose() => listener?.Leave();
    }
}
