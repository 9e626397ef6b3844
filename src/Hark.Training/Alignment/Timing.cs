using Hark.Core.Features;
using Hark.Core.Search;

namespace Hark.Training.Alignment;

/// <summary>A word or a phone, and when it was said, in seconds from the start of the recording.</summary>
internal sealed record Segment(string Label, double Start, double End);

/// <summary>A word of a transcript, and the phones of the pronunciation that was heard.</summary>
internal sealed record TimedWord(string Word, Segment[] Phones)
{
    public Segment Whole => new(Word, Phones[0].Start, Phones[^1].End);
}

/// <summary>A transcript's words in time, with no silence or fillers.</summary>
/// <param name="Words">In order.</param>
/// <param name="Seconds">The length of the recording.</param>
internal sealed record Timing(TimedWord[] Words, double Seconds)
{
    /// <summary>
    /// Reads a path through a transcript's network, over a recording from which no frame was dropped.
    /// </summary>
    public static Timing Of(
        ReadOnlySpan<PhoneSpan> path, string[] words, IReadOnlyList<string> phoneNames, FeatureOptions features,
        double seconds)
    {
        // The first and last frames stand for all the audio that their windows cover.
        int frames = path[^1].End;
        double Time(int frame) =>
            frame == 0 ? 0 : frame == frames ? seconds : Math.Round(features.SecondsBefore(frame), 3);
        seconds = Math.Floor(seconds * 1000) / 1000;
        var timed = new List<TimedWord>();
        foreach (ReadOnlySpan<PhoneSpan> word in new DecodedPath.WordEnumerator(path))
        {
            timed.Add(new TimedWord(
                words[word[^1].Label],
                Array.ConvertAll(word.ToArray(), phone =>
                    new Segment(phoneNames[phone.Phone], Time(phone.Start), Time(phone.End)))));
        }

        return new Timing([.. timed], seconds);
    }

    /// <summary>
    /// How far each boundary lies from its fellow in another timing of the same words, in seconds. Inside a word that
    /// the two pronounce differently, none is compared.
    /// </summary>
    public IEnumerable<double> DistancesFrom(Timing other) => Words.Zip(other.Words).SelectMany(pair =>
    {
        (Segment[] mine, Segment[] theirs) = (pair.First.Phones, pair.Second.Phones);
        int alike = mine.Select(phone => phone.Label).SequenceEqual(theirs.Select(phone => phone.Label))
            ? mine.Length
            : 1;
        return mine.Zip(theirs, (a, b) => Math.Abs(a.Start - b.Start)).Take(alike)
            .Append(Math.Abs(mine[^1].End - theirs[^1].End));
    });
}
