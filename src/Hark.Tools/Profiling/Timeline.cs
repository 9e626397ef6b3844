using Hark.Core.Diagnostics;

namespace Hark.Tools.Profiling;

/// <summary>
/// The cost of each frame of one recording, as far as there is room. The search runs when the speech has ended, so its
/// time is charged back to the frames that it reads.
/// </summary>
internal sealed class Timeline(string name, double frameSeconds, int maxFrames, Spectrogram spectrogram)
{
    // The front end works on several frames at once; this is a multiple of every such batch.
    private const int BatchFrames = 8;

    private static readonly int Stages = StageNames.All.Length;

    private readonly float[] _seconds = new float[maxFrames * Stages];
    private readonly int[] _tokens = new int[maxFrames];
    private readonly double[] _unplaced = new double[Stages];
    private long _firstSearched, _lastSearched;

    public string Name => name;

    public double FrameSeconds => frameSeconds;

    public Spectrogram Spectrogram => spectrogram;

    /// <summary>All of the recording, however long.</summary>
    public Overview Overview { get; } = new();

    public List<(double AtSeconds, RecognitionResult Result)> Results { get; } = [];

    /// <summary>Frames of the recording so far.</summary>
    public long Length { get; private set; }

    /// <summary>Those that there was room for.</summary>
    public int Frames => (int)Math.Min(Length, maxFrames);

    public double Seconds(int frame, Stage stage) => _seconds[(frame * Stages) + (int)stage];

    public int Tokens(int frame) => _tokens[frame];

    public IEnumerable<RecognizedWord> WordsBetween(double start, double end) =>
        Results.SelectMany(heard => heard.Result.Words).Where(word => word.End > start && word.Start < end);

    public void AddResult(double atSeconds, RecognitionResult result)
    {
        Overview.AddResult(Math.Max(Length - 1, 0));
        if (Length <= maxFrames)
        {
            Results.Add((atSeconds, result));
        }
    }

    public void Charge(Stage stage, double seconds) => _unplaced[(int)stage] += seconds;

    public void Decoded(long frame, bool startsSearch, int tokens)
    {
        (_firstSearched, _lastSearched) = (startsSearch ? frame : _firstSearched, frame);
        Place(Stage.Cepstra, Stage.Search, frame, frame);
        if (frame < maxFrames)
        {
            _tokens[frame] = Math.Max(_tokens[frame], tokens);
        }
    }

    /// <summary>A call of the recognizer has returned, and this many frames have been given to it.</summary>
    public void Reached(long frames)
    {
        Length = frames;
        long last = Math.Max(frames - 1, 0), first = last / BatchFrames * BatchFrames;
        Place(Stage.Cepstra, Stage.Result, _firstSearched, _lastSearched);
        Place(Stage.Resampling, Stage.Other, first, first + BatchFrames - 1);
    }

    private void Place(Stage firstStage, Stage lastStage, long firstFrame, long lastFrame)
    {
        for (int stage = (int)firstStage; stage <= (int)lastStage; stage++)
        {
            float each = (float)(_unplaced[stage] / (lastFrame - firstFrame + 1));
            for (long frame = firstFrame; each > 0 && frame <= lastFrame; frame++)
            {
                Overview.Charge(frame, (Stage)stage, each);
                if (frame < maxFrames)
                {
                    _seconds[(frame * Stages) + stage] += each;
                }
            }

            _unplaced[stage] = 0;
        }
    }
}
