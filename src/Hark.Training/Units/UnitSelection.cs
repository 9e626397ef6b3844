using Hark.Core.Acoustics;
using Hark.Phonetics.Languages;
using Hark.Phonetics.Syllables;
using Hark.Training.Corpora;

namespace Hark.Training.Units;

/// <summary>The units chosen for a corpus.</summary>
/// <param name="First">What training starts with: whole words or phones.</param>
/// <param name="Final">What the model will have: the same, or those phones and some syllables.</param>
/// <param name="Spelling">How other words are spelt in the final units.</param>
/// <param name="Recordings">The recordings whose words all have units.</param>
internal sealed record UnitSelection(Inventory First, Inventory Final, UnitSpelling Spelling, Recording[] Recordings)
{
    private const int MaxUnits = 5000, FramesPerWordState = 4;

    // Lets a word be said in half the frames that it has states.
    private const double WordSkip = 0.02;

    public static UnitSelection For(
        Recording[] all, TrainingVocabulary vocabulary, UnitOptions options, TrainingLog log)
    {
        Recording[] recordings = vocabulary.Admit(all, log);
        UnitSpelling spelling = options.Kind == UnitKind.Word ? vocabulary.Spelling : vocabulary.Spelling with
        {
            PhoneMap = PhoneMaps.Open(
                options.PhoneMap, vocabulary.Words.Values.SelectMany(ways => ways).SelectMany(way => way).Distinct()),
            MapsCodas = options.PhoneMap == PhoneMaps.Unsoftened,
            PseudoSyllables = options.PseudoSyllables,
        };
        Dictionary<string, string[][]> words = vocabulary.Words.ToDictionary();
        string[] names = KeepCommonUnits(words, ref recordings, spelling, options.LeastExamples, log);
        if (names.Length > MaxUnits)
        {
            throw new HarkException(
                log.Manifest,
                $"the transcripts need {names.Length} units, over the limit of {MaxUnits}. Use --units triphone.");
        }

        string[][] Ways(string word) =>
        [
            .. words[word].Select(way => spelling.Spell(word, way, vocabulary.Syllabifier))
                .DistinctBy(way => string.Join(' ', way)),
        ];
        Inventory Spelt(UnitShape[] units) => new(units, words.Keys.ToDictionary(word => word, Ways));

        UnitShape[] shapes = options.Kind == UnitKind.Word
            ? WordShapes(names, recordings, options)
            : Array.ConvertAll(names, phone => UnitShape.Of(phone, [phone]));
        Inventory first = Spelt(shapes);
        if (!options.HasSyllables)
        {
            return new UnitSelection(first, first, spelling, recordings);
        }

        spelling = spelling with
        {
            Syllables = CommonSyllables(words, recordings, spelling, vocabulary.Syllabifier, options),
        };
        IEnumerable<UnitShape> syllables = spelling.Syllables.Select(kept => kept.Split(' '))
            .Select(phones => UnitShape.Of(UnitSpelling.NameOf(phones), Array.ConvertAll(phones, spelling.Map)));
        return new UnitSelection(first, Spelt([.. shapes, .. syllables]), spelling, recordings);
    }

    // Steps 1 to 6 of the thesis's eight. Pronunciations already hold the assimilations of its second step, and
    // UnitSpelling does the rewriting of its seventh.
    private static string[] CommonSyllables(
        Dictionary<string, string[][]> words, Recording[] recordings, UnitSpelling spelling, ISyllabifier syllabifier,
        UnitOptions options)
    {
        string[] unwanted = options.WithoutSyllables.Split(' ');
        Dictionary<string, string[][]> syllables = words.ToDictionary(word => word.Key, word => word.Value
            .Select(way => syllabifier.Split(word.Key, way).Select(spelling.Normalize)
                .Where(phones => phones.Length is > 1 and <= UnitSpelling.MaxSyllablePhones
                    && !unwanted.Contains(UnitSpelling.NameOf(phones)))
                .Select(phones => string.Join(' ', phones)).ToArray()).ToArray());
        Dictionary<string, int> spoken = Count(Spoken(recordings), word => syllables[word]);
        int threshold = options.SyllableThreshold ?? (options.CountsInLexicon ? 2 : 10);
        return
        [
            .. (options.CountsInLexicon ? Count(words.Keys, word => syllables[word]) : spoken)
                .Where(syllable => syllable.Value >= threshold
                    && spoken.GetValueOrDefault(syllable.Key) >= Math.Min(options.LeastExamples, threshold))
                .OrderByDescending(syllable => syllable.Value).ThenBy(syllable => syllable.Key, StringComparer.Ordinal)
                .Take(options.MaxSyllables).Select(syllable => syllable.Key),
        ];
    }

    // Skipping a unit takes recordings with it, which may leave other units short in turn.
    private static string[] KeepCommonUnits(
        Dictionary<string, string[][]> words, ref Recording[] recordings, UnitSpelling spelling, int leastExamples,
        TrainingLog log)
    {
        while (true)
        {
            Dictionary<string, int> counts =
                Count(Spoken(recordings), word => words[word].Select(way => way.Select(spelling.Map)));
            int least = Math.Min(leastExamples, counts.Values.Max());
            KeyValuePair<string, int>[] rare = [.. counts.Where(unit => unit.Value < least)];
            foreach ((string word, string[][] ways) in words.ToArray())
            {
                words[word] = Array.FindAll(
                    ways, way => way.All(phone => counts.GetValueOrDefault(spelling.Map(phone)) >= least));
                if (words[word].Length == 0)
                {
                    words.Remove(word);
                }
            }

            if (rare.Length == 0)
            {
                return [.. counts.Keys.Order(StringComparer.Ordinal)];
            }

            foreach ((string unit, int count) in rare)
            {
                log.SkipUnit(unit, $"it has too few examples: {count} of the {least} needed.");
            }

            recordings = log.Sift(recordings, recording =>
                Array.Find(recording.Words, word => !words.ContainsKey(Phonetics.Words.Spelling.Fold(word))) is { } lost
                    ? $"\"{lost}\" needs a unit that has too few examples. Record more, or lower --min-examples."
                    : null);
        }
    }

    // A word counts for as many of a unit as the way to say it that has the most.
    private static Dictionary<string, int> Count(
        IEnumerable<string> words, Func<string, IEnumerable<IEnumerable<string>>> waysOf) => (
        from word in words.CountBy(word => word)
        from unit in waysOf(word.Key).SelectMany(way => way.CountBy(name => name))
            .GroupBy(unit => unit.Key, unit => unit.Value)
        select (unit.Key, Count: word.Value * unit.Max()))
        .AggregateBy(unit => unit.Key, 0, (sum, unit) => sum + unit.Count).ToDictionary();

    private static IEnumerable<string> Spoken(Recording[] recordings) =>
        recordings.SelectMany(recording => recording.Words).Select(Phonetics.Words.Spelling.Fold);

    // With no dictionary to count phones in, a word's length is told by how long it takes to say.
    private static UnitShape[] WordShapes(string[] words, Recording[] recordings, UnitOptions options)
    {
        ILookup<string, double> frames = (
            from recording in recordings
            let perLetter = recording.IsSpeech.AsSpan().Count(true) / recording.Words.Sum(word => word.Length + 2.0)
            from word in recording.Words
            select (Word: Phonetics.Words.Spelling.Fold(word), Frames: perLetter * (word.Length + 2)))
            .ToLookup(take => take.Word, take => take.Frames);
        return Array.ConvertAll(words, word =>
        {
            double usual = frames[word].Order().ElementAt(frames[word].Count() / 2);
            int states = options.WordStates
                ?? Math.Clamp((int)Math.Round(usual / FramesPerWordState), 5, PhoneSet.MaxUnitStates);
            return new UnitShape(word, states, [word]) { Skip = WordSkip };
        });
    }
}
