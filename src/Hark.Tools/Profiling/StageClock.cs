using Hark.Core.Diagnostics;
using Hark.Core.Features;

namespace Hark.Tools.Profiling;

/// <summary>Adds up what the <see cref="Probe"/> reports of one recognizer. Never allocates.</summary>
internal sealed class StageClock(Utterance utterance, TimeProvider time) : IProbeListener
{
    private const int MaxDepth = 16;

    private readonly Stage[] _open = new Stage[MaxDepth];
    private int _depth;
    private long _since, _allocatedBefore;

    /// <summary>Indexed by <see cref="Stage"/>.</summary>
    public double[] Seconds { get; } = new double[StageNames.All.Length];

    /// <summary>In every stage but <see cref="Stage.Result"/>.</summary>
    public long AllocatedBytes { get; private set; }

    public long Gaussians { get; private set; }

    public long DecodedFrames { get; private set; }

    /// <summary>Summed over the decoded frames.</summary>
    public long Tokens { get; private set; }

    public int MostTokens { get; private set; }

    /// <summary>Where to charge each frame's cost too, or null.</summary>
    public Timeline? Timeline { get; set; }

    private Stage Current => _open[_depth - 1];

    // These may run a search of their own, which is then part of their cost.
    private bool InLateStage => _depth > 0 && Current is Stage.Confidence or Stage.Result;

    public void Enter(Stage stage)
    {
        stage = InLateStage ? Current : stage;
        Charge();
        _open[_depth++] = stage;
    }

    public void Leave()
    {
        Charge();
        _depth--;
    }

    public void Scored(int gaussians) => Gaussians += gaussians;

    public void Decoded(int frame, int tokens)
    {
        if (!InLateStage)
        {
            (DecodedFrames, Tokens, MostTokens) = (DecodedFrames + 1, Tokens + tokens, Math.Max(MostTokens, tokens));
            Timeline?.Decoded(utterance.Time(frame), startsSearch: frame == 0, tokens);
        }
    }

    private void Charge()
    {
        long now = time.GetTimestamp(), allocated = GC.GetAllocatedBytesForCurrentThread();
        if (_depth > 0)
        {
            double seconds = (now - _since) / (double)time.TimestampFrequency;
            Seconds[(int)Current] += seconds;
            Timeline?.Charge(Current, seconds);
            AllocatedBytes += Current == Stage.Result ? 0 : allocated - _allocatedBefore;
        }

        (_since, _allocatedBefore) = (now, allocated);
    }
}
