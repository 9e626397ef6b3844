using Hark.Core.Features;
using Hark.Core.Search;

namespace Hark.Training.Alignment;

/// <summary>A word or a phone, and when it was said, in seconds from the start of the recording.</summary>
internal sealed record TimedLabel(string Label, double Start, double End);

/// <summary>A word of a transcript, and the phones of the pronunciation that was heard.</summary>
internal sealed record TimedWord(string Word, TimedLabel[] Phones)
{
    public TimedLabel Whole => new(Word, Phones[0].Start, Phones[^1].End);
}

/// <summary>A transcript's words in time, with no silence or fillers.</summary>
/// <param name="Words">In order.</param>
/// <param name="Seconds">The length of the recording.</param>
internal sealed record Timing(TimedWord[] Words, double Seconds)
{
    // Windows and deltas carry a sound some way into the silence beside it, as measured on synthetic speech.
    private const double OnsetSmearSeconds = 0.008, OffsetSmearSeconds = 0.02;

    /// <summary>
    /// Reads a path through a transcript's network, over a recording from which no frame was dropped.
    /// </summary>
    public static Timing Of(
        ReadOnlySpan<PhoneSpan> path, string[] words, IReadOnlyList<string> phoneNames, FeatureOptions features,
        double seconds)
    {
        seconds = Math.Floor(seconds * 1000) / 1000;
        PhoneSpan[] all = path.ToArray();

        // The first and last frames stand for all the audio that their windows cover.
        double Before(int i) =>
            i == 0 ? 0 : i == all.Length ? seconds : Math.Round(features.SecondsBefore(all[i].Start) + Shift(i), 3);
        double Shift(int i) => (all[i - 1].IsInWord, all[i].IsInWord) switch
        {
            (false, true) => Smear(all[i], OnsetSmearSeconds),
            (true, false) => -Smear(all[i - 1], OffsetSmearSeconds),
            _ => 0,
        };
        double Smear(PhoneSpan phone, double most) => Math.Min(most, 0.4 * phone.Frames * features.FrameSeconds);

        (List<TimedWord> timed, List<TimedLabel> phones) = ([], []);
        foreach ((int i, PhoneSpan phone) in all.Index().Where(phone => phone.Item.IsInWord))
        {
            phones.Add(new TimedLabel(phoneNames[phone.Phone], Before(i), Before(i + 1)));
            if (phone.Label >= 0)
            {
                timed.Add(new TimedWord(words[phone.Label], [.. phones]));
                phones.Clear();
            }
        }

        return new Timing([.. timed], seconds);
    }

    /// <summary>
    /// How far each boundary lies from its fellow in another timing of the same words, in seconds. Inside a word that
    /// the two pronounce differently, none is compared.
    /// </summary>
    public IEnumerable<double> DistancesFrom(Timing other) => Words.Zip(other.Words).SelectMany(pair =>
    {
        (TimedLabel[] mine, TimedLabel[] theirs) = (pair.First.Phones, pair.Second.Phones);
        int alike = mine.Select(phone => phone.Label).SequenceEqual(theirs.Select(phone => phone.Label))
            ? mine.Length
            : 1;
        return mine.Zip(theirs, (a, b) => Math.Abs(a.Start - b.Start)).Take(alike)
            .Append(Math.Abs(mine[^1].End - theirs[^1].End));
    });
}
