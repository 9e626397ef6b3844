using Hark.Core.Lexicon;
using Hark.Core.Storage;
using Hark.Phonetics.Guessing;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Pronouncing;

/// <summary>
/// The transducer, filter and guesser of a file. Words are looked up as they are given, so fold them first. Safe to
/// share between threads.
/// </summary>
internal sealed class Lexicon
{
    /// <summary>The most that a transducer writes for one word.</summary>
    public const int MaxSymbols = DictionaryEntry.MaxVariants * (DictionaryEntry.MaxPhones + 1);

    // The transducer's answer goes first when the guesser finds it nearly as likely as its own.
    private const double GeneralizedBonusNats = 1.5;

    // A speaker may well say an unknown name another way than the likeliest, so close runners-up are kept.
    private const double RunnerUpNats = 1.5;
    private const int MaxGuesses = 3;

    private const int UsualSymbols = 256;

    private readonly WordFilter? _filter;

    // Opening a section reads all of it for its checksum, and most grammars never need the guesser.
    private readonly Lazy<Guesser>? _guesser;

    public Lexicon(ModelFile file)
    {
        Transducer = new PackedTransducer(file.Read(PackedTransducer.Tag));
        _filter = file.Has(WordFilter.Tag) ? new WordFilter(file.Read(WordFilter.Tag)) : null;
        _guesser = file.Has(GraphoneModel.Tag) ? new(() => new(new GraphoneModel(file.Read(GraphoneModel.Tag)))) : null;
    }

    public PackedTransducer Transducer { get; }

    /// <summary>Whether the transducer accepts the listed words alone, and so needs no filter.</summary>
    public bool IsMinimal => _filter is null;

    public bool HasGuesser => _guesser is not null;

    /// <summary>The dictionary's pronunciations in its order, or none for a word that it did not list.</summary>
    public List<Pronunciation> Listed(string word) =>
        _filter?.Contains(word) == false ? [] : Transduce(word, PronunciationSource.Listed);

    /// <summary>What the transducer makes of a word, whether it was listed or not.</summary>
    public List<Pronunciation> Generalized(string word) => Transduce(word, PronunciationSource.Generalized);

    /// <summary>The best that the guesser and the transducer together can do for a word that is not listed.</summary>
    public List<Pronunciation> Unlisted(string word) =>
        Combine(Generalized(word), _guesser?.Value.Guess(word, GeneralizedBonusNats + RunnerUpNats) ?? []);

    /// <summary>Ranks the guesses with the transducer's vote. Its answer stands alone only if there are none.</summary>
    public static List<Pronunciation> Combine(List<Pronunciation> generalized, List<Guess> guesses)
    {
        var ranked = guesses.Select(guess => generalized.Find(own => own.Phones.SequenceEqual(guess.Phones)) is { } both
                ? (Nats: guess.NatsBehind - GeneralizedBonusNats, Pronunciation: both)
                : (Nats: guess.NatsBehind, Pronunciation: new(guess.Phones, PronunciationSource.Guessed)))
            .OrderBy(guess => guess.Nats).Take(MaxGuesses).ToList();
        return ranked.Count == 0
            ? generalized
            : ranked.FindAll(guess => guess.Nats <= ranked[0].Nats + RunnerUpNats)
                .ConvertAll(guess => guess.Pronunciation);
    }

    /// <summary>Spells out a transducer's output: the shared phones followed by each ending.</summary>
    public static List<string[]> Alternatives(ReadOnlySpan<int> symbols, IReadOnlyList<string> phoneNames)
    {
        List<string[]> alternatives = [];
        int mark = symbols.IndexOf(PackedTransducer.Alternative);
        ReadOnlySpan<int> shared = mark < 0 ? symbols : symbols[..mark];
        ReadOnlySpan<int> endings = mark < 0 ? [] : symbols[(mark + 1)..];
        foreach (Range ending in endings.Split(PackedTransducer.Alternative))
        {
            if (alternatives.Count < DictionaryEntry.MaxVariants
                && shared.Length + endings[ending].Length <= DictionaryEntry.MaxPhones)
            {
                int[] phones = [.. shared, .. endings[ending]];
                alternatives.Add(Array.ConvertAll(phones, phone => phoneNames[phone - 1]));
            }
        }

        return alternatives;
    }

    private List<Pronunciation> Transduce(string word, PronunciationSource source)
    {
        Span<int> symbols = stackalloc int[UsualSymbols];
        int length = word.Length == 0 ? PackedTransducer.Refused : Transducer.Transduce(word, symbols);
        if (length == PackedTransducer.TooLong)
        {
            symbols = new int[MaxSymbols];
            length = Transducer.Transduce(word, symbols);
        }

        return Alternatives(symbols[..Math.Max(length, 0)], Transducer.Phones)
            .FindAll(phones => phones.Length > 0).ConvertAll(phones => new Pronunciation(phones, source));
    }
}
