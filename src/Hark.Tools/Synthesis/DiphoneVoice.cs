using Hark.IO.Audio;
using Hark.Phonetics.Diphones;
using Hark.Training.Alignment;
using Hark.Training.Corpora;

namespace Hark.Tools.Synthesis;

/// <summary>A phoneme of a recording, from one sample up to another.</summary>
internal readonly record struct PhonemeSpan(byte Phoneme, int Start, int End)
{
    public int Length => End - Start;
}

/// <summary>The diphones in one speaker's aligned recordings, at <see cref="PitchMarks.SampleRate"/>.</summary>
internal sealed class DiphoneVoice
{
    /// <summary>Recordings past this much are not used: all are held in memory.</summary>
    public const int MaxSeconds = 3600;

    private const int HalfPause = PitchMarks.SampleRate / 10;
    private const int Finalists = 12;

    private readonly List<Take> _takes = [];
    private readonly Dictionary<Diphone, Take?> _chosen = [];
    private double[]? _usualLengths;
    private double _usualPeriod;

    public int DiphoneCount => _takes.DistinctBy(take => take.Diphone).Count();

    public static DiphoneVoice Cut(IEnumerable<(ManifestRow Row, Timing Timing)> recordings, PhonemeSet phonemes)
    {
        var voice = new DiphoneVoice();
        double seconds = 0;
        foreach ((ManifestRow row, Timing timing) in recordings.TakeWhile(_ => seconds < MaxSeconds))
        {
            seconds += timing.Seconds;
            voice.Add(
                AudioReader.ReadAll(row.Audio, PitchMarks.SampleRate),
                timing.Words.SelectMany(word => word.Phones).Select(Span));
        }

        return voice;

        PhonemeSpan Span(TimedLabel phone) => phonemes.Has(phone.Label)
            ? new(phonemes.Number(phone.Label), Sample(phone.Start), Sample(phone.End))
            : throw new HarkException(null, $"the model aligns the phone \"{phone.Label}\", which is not one of the " +
                "plan's phonemes. For the English model, plan and say with --alphabet en.");

        static int Sample(double time) => (int)Math.Round(time * PitchMarks.SampleRate);
    }

    /// <summary>Adds a recording. Its phonemes are in order, and any gap around them is a pause.</summary>
    public void Add(float[] samples, IEnumerable<PhonemeSpan> phonemes)
    {
        var last = new PhonemeSpan(PhonemeSet.Pause, 0, 0);
        foreach (PhonemeSpan phoneme in phonemes.Where(span => span.Start < samples.Length))
        {
            if (phoneme.Start > last.End)
            {
                Append(new PhonemeSpan(PhonemeSet.Pause, last.End, phoneme.Start));
            }

            Append(phoneme with { End = Math.Min(phoneme.End, samples.Length) });
        }

        Append(new PhonemeSpan(PhonemeSet.Pause, last.End, samples.Length));

        void Append(PhonemeSpan next)
        {
            if (last.Length > 0 && next.Length > 0)
            {
                _takes.Add(new Take(samples, last, next));
            }

            last = next;
        }
    }

    public bool Has(Diphone diphone) => Choose(diphone) is not null;

    /// <summary>
    /// From the middle of a diphone's left phoneme to its end, cut from elsewhere if the diphone was never said.
    /// </summary>
    public List<Grain>? FirstHalf(Diphone diphone) =>
        (Choose(diphone) ?? Best(take => take.Left.Phoneme == diphone.Left)) is var (samples, left, _)
            ? PitchMarks.Cut(samples, left.End - Half(left), left.End)
            : null;

    /// <summary>From the start of a diphone's right phoneme to its middle, likewise.</summary>
    public List<Grain>? SecondHalf(Diphone diphone) =>
        (Choose(diphone) ?? Best(take => take.Right.Phoneme == diphone.Right)) is var (samples, _, right)
            ? PitchMarks.Cut(samples, right.Start, right.Start + Half(right))
            : null;

    private static int Half(PhonemeSpan span) =>
        span.Phoneme == PhonemeSet.Pause ? Math.Min((span.Length + 1) / 2, HalfPause) : (span.Length + 1) / 2;

    private static double Median(IEnumerable<int> values) =>
        values.Order().ToArray() is [_, ..] all ? all[all.Length / 2] : 1;

    private static int? Period(float[] samples, PhonemeSpan span) =>
        span.Phoneme == PhonemeSet.Pause ? null : PitchMarks.PeriodAt(samples, span.Start + (span.Length / 2));

    private Take? Choose(Diphone diphone) =>
        _chosen.TryGetValue(diphone, out Take? take)
            ? take
            : _chosen[diphone] = Best(other => other.Diphone == diphone);

    // The most ordinary take: its phonemes are a little longer than usual, which rules out most misalignments and
    // slurred words, and are at the speaker's usual pitch, so that it joins others smoothly.
    private Take? Best(Func<Take, bool> fits)
    {
        if (_usualLengths is null)
        {
            ILookup<byte, int> lengths = _takes.ToLookup(take => take.Left.Phoneme, take => take.Left.Length);
            _usualLengths = [.. Enumerable.Range(0, 256).Select(phoneme => 1.2 * Median(lengths[(byte)phoneme]))];
            _usualPeriod = Median(_takes.Where((_, i) => i % (1 + (_takes.Count / 500)) == 0)
                .Select(take => Period(take.Samples, take.Left)).OfType<int>());
        }

        return _takes.Where(fits).OrderBy(Lengths).Take(Finalists)
            .MinBy(take => Lengths(take) + (3 * (Pitch(take, take.Left) + Pitch(take, take.Right))));

        double Lengths(Take take) => Length(take.Left) + Length(take.Right);

        double Length(PhonemeSpan span) => span.Phoneme == PhonemeSet.Pause
            ? Math.Max(Math.Log(2.0 * HalfPause / span.Length), 0)
            : Math.Abs(Math.Log(span.Length / _usualLengths[span.Phoneme]));

        double Pitch(Take take, PhonemeSpan span) =>
            Period(take.Samples, span) is { } period ? Math.Abs(Math.Log(period / _usualPeriod)) : 0.15;
    }

    private sealed record Take(float[] Samples, PhonemeSpan Left, PhonemeSpan Right)
    {
        public Diphone Diphone => new(Left.Phoneme, Right.Phoneme);
    }
}
