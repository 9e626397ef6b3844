using System.Runtime;
using System.Runtime.InteropServices;
using Hark.Core.Diagnostics;
using Hark.Core.Numerics;

namespace Hark.Tools.Profiling;

/// <summary>Feeds a recognizer a frame at a time, as a microphone would, and measures it. Not thread-safe.</summary>
/// <param name="recognizer">Just made: the CPU time of the process so far counts as loading.</param>
/// <param name="time">The clock for stages and frames.</param>
internal sealed class Profiler(Recognizer recognizer, TimeProvider time)
{
    /// <summary>The most recordings that get a time line, and the most seconds of each frame by frame.</summary>
    public const int MaxTimelines = 20, MaxTimelineSeconds = 120;

    private readonly TimeSpan _loadCpu = Environment.CpuUsage.TotalTime;
    private readonly StageClock _clock = new(recognizer.Utterance, time);
    private readonly Histogram _frames = new(), _results = new();
    private readonly float[] _block = new float[4096];
    private TimeSpan _cpu;
    private double _audioSeconds, _frameSoFar;
    private long _missedDeadlines, _collections;

    /// <summary>Whether utterances are found in the audio. Otherwise a recording is one.</summary>
    public bool Continuous { get; init; }

    public bool KeepsTimelines { get; init; }

    /// <summary>Times that a live source lost audio; null for files.</summary>
    public long? Overruns { get; set; }

    public List<Timeline> Timelines { get; } = [];

    public bool HasMeasured => _results.Count + _frames.Count > 0;

    private double FrameSeconds => recognizer.Model.Acoustics.Features.FrameSeconds;

    /// <summary>Measures one recording, whose samples <paramref name="read"/> gives until it returns 0.</summary>
    public void Measure(string name, int sampleRate, Func<Span<float>, int> read)
    {
        Timeline? timeline = _clock.Timeline = NewTimeline(name, sampleRate);
        (TimeSpan cpuBefore, int collectionsBefore) = (Environment.CpuUsage.TotalTime, GC.CollectionCount(0));
        recognizer.Reset(sampleRate);
        (long fed, _frameSoFar) = (0, 0);
        Probe.Listener = _clock;
        try
        {
            for (int count; !recognizer.Utterance.Overflowed && (count = read(_block)) > 0;)
            {
                Feed(_block.AsSpan(0, count), sampleRate, ref fed);
                cpuBefore += timeline is null ? TimeSpan.Zero : Draw(timeline.Spectrogram, _block.AsSpan(0, count));
            }

            long start = Start();
            RecognitionResult last = recognizer.Finish();
            Stop(start, Continuous && last.Reason == RejectionReason.NoSpeech ? null : last, fed, sampleRate);
        }
        finally
        {
            Probe.Listener = null;
            _cpu += Environment.CpuUsage.TotalTime - cpuBefore;
            _collections += GC.CollectionCount(0) - collectionsBefore;
            _audioSeconds += fed / (double)sampleRate;
        }

        if (timeline is not null)
        {
            timeline.Spectrogram.Finish();
            Timelines.Add(timeline);
        }
    }

    /// <summary>The figures so far.</summary>
    public Profile Summarize()
    {
        long decoded = Math.Max(_clock.DecodedFrames, 1);
        var profile = new Profile
        {
            Facts =
            {
                ["machine"] = RuntimeInformation.RuntimeIdentifier,
                ["build"] = JitInfo.GetCompiledMethodCount() > 0 ? "JIT" : "native",
                ["vector_path"] = Simd.Path,
            },
            Figures =
            {
                ["audio_s"] = _audioSeconds,
                ["cpu_s"] = _cpu.TotalSeconds,
                ["real_time_factor"] = _audioSeconds > 0 ? _cpu.TotalSeconds / _audioSeconds : 0,
                ["load_s"] = _loadCpu.TotalSeconds,
                ["frame_median_ms"] = 1000 * _frames.Percentile(50),
                ["frame_p99_ms"] = 1000 * _frames.Percentile(99),
                ["frame_worst_ms"] = 1000 * _frames.Worst,
                ["missed_deadlines"] = _missedDeadlines,
                ["results"] = _results.Count,
                ["result_median_ms"] = 1000 * _results.Percentile(50),
                ["result_worst_ms"] = 1000 * _results.Worst,
                ["tokens_mean"] = _clock.Tokens / (double)decoded,
                ["tokens_max"] = _clock.MostTokens,
                ["gaussians_per_frame"] = _clock.Gaussians / (double)decoded,
                ["allocated_bytes"] = _clock.AllocatedBytes,
                ["collections"] = _collections,
                ["peak_memory_mb"] = Machine.PeakMemoryBytes() / (double)(1 << 20),
            },
        };
        if (Machine.OwnMemoryBytes() is { } own)
        {
            profile.Figures["own_memory_mb"] = own / (double)(1 << 20);
        }

        if (Overruns is { } overruns)
        {
            profile.Figures["overruns"] = overruns;
        }

        foreach ((string stage, double seconds) in StageNames.All.Zip(_clock.Seconds))
        {
            profile.Stages[stage] = seconds;
        }

        return profile;
    }

    private Timeline? NewTimeline(string name, int sampleRate)
    {
        int frames = (int)(MaxTimelineSeconds / FrameSeconds);
        return KeepsTimelines && Timelines.Count < MaxTimelines
            ? new Timeline(
                name, FrameSeconds, frames, new Spectrogram(recognizer.Model.Acoustics.Features, sampleRate, frames))
            : null;
    }

    private void Feed(ReadOnlySpan<float> samples, int sampleRate, ref long fed)
    {
        while (!samples.IsEmpty)
        {
            long frameEnd = (long)Math.Ceiling(((FrameOf(fed, sampleRate) + 1) * sampleRate * FrameSeconds) - 1e-6);
            int count = (int)Math.Clamp(frameEnd - fed, 1, samples.Length);
            RecognitionResult? result = null;
            long start = Start();
            if (Continuous)
            {
                recognizer.TryHear(samples[..count], out count, out result);
            }
            else
            {
                recognizer.Hear(samples[..count]);
            }

            _frameSoFar += Stop(start, result, fed += count, sampleRate);
            samples = samples[count..];
            if (fed >= frameEnd)
            {
                _frames.Add(_frameSoFar);
                _missedDeadlines += _frameSoFar > FrameSeconds ? 1 : 0;
                _frameSoFar = 0;
            }
        }
    }

    private long Start()
    {
        _clock.Enter(Stage.Other);
        return time.GetTimestamp();
    }

    // Gives the seconds that a call of the recognizer took.
    private double Stop(long start, RecognitionResult? result, long fed, int sampleRate)
    {
        double seconds = (time.GetTimestamp() - start) / (double)time.TimestampFrequency;
        _clock.Leave();
        _clock.Timeline?.Reached(FrameOf(fed, sampleRate));
        if (result is not null)
        {
            _results.Add(seconds);
            _clock.Timeline?.AddResult(fed / (double)sampleRate, result);
        }

        return seconds;
    }

    private long FrameOf(long sample, int sampleRate) => (long)((sample + 1e-6) / (sampleRate * FrameSeconds));

    // The picture is no part of recognition, so the probe must not see it, and its CPU time is given back.
    private TimeSpan Draw(Spectrogram spectrogram, ReadOnlySpan<float> samples)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        Probe.Listener = null;
        spectrogram.Add(samples);
        Probe.Listener = _clock;
        return Environment.CpuUsage.TotalTime - before;
    }
}
