using Hark.Phonetics.Words;

namespace Hark.Phonetics.Languages;

/// <summary>
/// Pronounces a word for a recognizer, which does not know what will follow it: as before a pause, and as before each
/// of the <paramref name="joins"/>. Throws for a letter outside the alphabet, so that the letter can be named.
/// </summary>
internal sealed class RulePronouncer(Transcriber transcriber, string[] joins) : IPronouncer
{
    public const int MaxPronunciations = 16;

    public IReadOnlyList<Pronunciation> Pronounce(string word)
    {
        IReadOnlyList<Transcription> alone = transcriber.Transcribe(word, MaxPronunciations);
        IEnumerable<Transcription> joined = alone.Count == 0 ? [] : joins
            .SelectMany(next => transcriber.TranscribeBefore(word, next, MaxPronunciations))
            .Select(transcription => transcription with { Rank = transcription.Rank + 1 });
        return
        [
            .. alone.Concat(joined).OrderBy(transcription => transcription.Rank)
                .Select(transcription => new Pronunciation(transcription.Phones, PronunciationSource.Rules))
                .DistinctBy(pronunciation => pronunciation.ToString()).Take(MaxPronunciations),
        ];
    }
}
