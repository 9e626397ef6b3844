using Hark.Core.Storage;
using Hark.Phonetics.English;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Pronouncing;

/// <summary>
/// Pronounces whatever a user writes: from their dictionary, then the lexicon, then piece by piece ("tv_2"), guessing
/// the pieces that are left.
/// </summary>
internal sealed class Pronouncer : IPronouncer
{
    /// <summary>Longer text has no pronunciation.</summary>
    public const int MaxLength = 1000;

    private readonly Lexicon _lexicon;
    private readonly UserDictionary? _user;
    private readonly bool _guesses;
    private readonly Lazy<bool> _isEnglish;

    /// <summary>
    /// Without a guesser to check it, a transducer's answer for an unlisted word is often nonsense, so it is given only
    /// when <paramref name="alwaysGeneralize"/> asks for it.
    /// </summary>
    public Pronouncer(Lexicon lexicon, UserDictionary? user = null, bool alwaysGeneralize = false)
    {
        (_lexicon, _user, _guesses) = (lexicon, user, lexicon.HasGuesser || alwaysGeneralize);

        // A lexicon does not say what language it is in, but English readings are of use only if it has their words.
        _isEnglish = new(() => Known("two").Count > 0 && Known("three").Count > 0);
    }

    /// <summary>The file's lexicon, under a user's dictionary that must keep to <paramref name="phones"/>.</summary>
    public static IPronouncer Open(ModelFile file, string? userDictionaryPath, IReadOnlyCollection<string>? phones) =>
        new Pronouncer(new Lexicon(file), UserDictionary.Read(userDictionaryPath, phones));

    public IReadOnlyList<Pronunciation> Pronounce(string word)
    {
        if (word.Length > MaxLength)
        {
            return [];
        }

        IReadOnlyList<Pronunciation> known = Known(word);
        return known.Count == 0 ? Unknown(Spelling.WithPlainApostrophes(Spelling.Compose(word)))
            : SpokenForms.IsAlsoInitials(word) ? OrSpelled(word, known)
            : known;
    }

    private IReadOnlyList<Pronunciation> Known(string word) =>
        _user?.Pronounce(word) is [_, ..] own ? own : _lexicon.Listed(Spelling.Fold(word));

    private IReadOnlyList<Pronunciation> Unknown(string text)
    {
        string[] words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (words is not [var only] || only != text)
        {
            return Variants.InSequence(words.Where(word => SpokenForms.Split(word).Count > 0).Select(Pronounce));
        }

        string bare = SpokenForms.WithoutPunctuation(text);
        IReadOnlyList<Pronunciation> said = bare != text ? Pronounce(bare)
            : Known(Plain(text)) is [_, ..] plain ? plain
            : Possessive(text) ?? Contraction(text) ?? Variants.InSequence(SpokenForms.Split(text).Select(part =>
                SpokenForms.MayBeInitials(part, text) ? OrSpelled(part.Text, Say(part)) : Say(part)));

        // "22" is just a way to write listed words, but "cat-flap" is a word that the dictionary left out.
        bool leftOut = text.All(letter => !char.IsDigit(letter) && InAlphabet(letter));
        return [.. said.Select(one => leftOut && one.Source == PronunciationSource.Listed
            ? one with { Source = PronunciationSource.Generalized }
            : one)];
    }

    private IReadOnlyList<Pronunciation> Say(WordPart piece)
    {
        if (piece.Readings.Count > 0 && _isEnglish.Value)
        {
            return _user?.Pronounce(piece.Text) is [_, ..] own
                ? own
                : Variants.Interleaved(piece.Readings.Select(Read));
        }

        string plain = Plain(piece.Text);
        if ((Known(piece.Text) is [_, ..] asWritten ? asWritten : Known(plain)) is [_, ..] known)
        {
            return known;
        }

        if (!_guesses || !char.IsLetter(plain, 0))
        {
            return [];
        }

        return _isEnglish.Value ? Possessive(plain) ?? GuessEnglish(plain) : _lexicon.Unlisted(Spelling.Fold(plain));
    }

    private IReadOnlyList<Pronunciation> OrSpelled(string letters, IReadOnlyList<Pronunciation> asWord) =>
        _isEnglish.Value && asWord is not [{ Source: PronunciationSource.User }, ..]
            ? Variants.Interleaved([asWord, [.. Read(SpokenForms.Letters(letters)).Take(1)]])
            : asWord;

    // "Doesnt" and "youre" are listed with their apostrophes.
    private IReadOnlyList<Pronunciation>? Contraction(string word) => _guesses && _isEnglish.Value
        ? SpokenForms.WithApostrophe(word).Select(Known).FirstOrDefault(known => known.Count > 0)
        : null;

    // A rule does better than the guesser here, and follows the user's own pronunciation of a name.
    private Pronunciation[]? Possessive(string word) =>
        word is [.., not '\'', '\'', 's' or 'S']
        && _lexicon.HasGuesser && _isEnglish.Value && _lexicon.Transducer.Phones.Contains("IH")
        && Pronounce(word[..^2]) is [_, ..] owner
            ? [.. owner.Select(SpokenForms.Possessive)]
            : null;

    private IReadOnlyList<Pronunciation> GuessEnglish(string word)
    {
        List<Pronunciation> guessed = _lexicon.Unlisted(Spelling.Fold(word));
        Spelled likelihood = guessed.Count == 0 ? Spelled.Surely : SpokenForms.HowLikelySpelled(word);
        if (likelihood == Spelled.Unlikely || !_lexicon.HasGuesser)
        {
            return guessed;
        }

        Pronunciation[] spelled = [.. Read(SpokenForms.Letters(word)).Take(1)
            .Select(letters => letters with { Source = PronunciationSource.Guessed })];
        return Variants.Interleaved(likelihood switch
        {
            Spelled.Surely when spelled.Length > 0 => [spelled],
            Spelled.Likely => [spelled, [.. guessed.Take(1)]],
            _ => [guessed, spelled],
        });
    }

    // CMUdict lists the name of a letter as "a.", apart from the word "a". It lacks a few words, such as "zeroth".
    private IReadOnlyList<Pronunciation> Read(string words) => Variants.InSequence(words.Split(' ').Select(word =>
        Known(word) is [_, ..] known ? known
        : word.EndsWith('.') ? Known(word[..^1])
        : _lexicon.HasGuesser ? _lexicon.Unlisted(word) : []));

    private bool InAlphabet(char letter) => _lexicon.Transducer.Alphabet.Contains(char.ToLowerInvariant(letter));

    // A letter that the lexicon has never seen is taken for the one that it looks like.
    private string Plain(string word) => _guesses || _isEnglish.Value
        ? string.Concat(word.Select(letter => InAlphabet(letter) ? letter.ToString() : PlainLetters.Of(letter)))
        : word;
}
