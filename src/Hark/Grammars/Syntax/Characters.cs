using Hark.Phonetics.English;

namespace Hark.Grammars.Syntax;

/// <summary>The ways to say one letter or digit in English. Each appends its character to its rule's value.</summary>
internal static class Characters
{
    private static readonly string[] Nato = Words.Split(
        "alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar papa quebec " +
        "romeo sierra tango uniform victor whiskey x-ray yankee zulu");

    /// <summary>Each is written with a stop, by which a dictionary tells "A." from the word "a".</summary>
    public static Node[] LetterNames(Place place) =>
    [
        .. Nato.Select(word => Gives(new Word($"{Initial(word)}.", place), Initial(word))),
        Gives(new Word("zed", place), 'Z'),
    ];

    /// <summary>The NATO alphabet. Its official spellings can be typed too.</summary>
    public static Node[] CodeWords(Place place) =>
    [
        .. Nato.Select(word => Gives(new Word(word, place), Initial(word))),
        .. Words.Split("alfa juliett whisky")
            .Select(word => Gives(new Word(word, place, typedOnly: true), Initial(word))),
    ];

    /// <param name="place">Where they are asked for.</param>
    /// <param name="withOh">Whether "oh" is zero, which it cannot be beside the letter O.</param>
    public static Node[] Digits(Place place, bool withOh) =>
    [
        .. "0123456789".Select(digit => Gives(new Word(NumberWords.Cardinal(digit - '0'), place), digit)),
        .. "0123456789".Select(digit => Gives(new Word($"{digit}", place, typedOnly: true), digit)),
        withOh ? Gives(new Word("oh", place), '0') : Node.Void,
    ];

    private static char Initial(string word) => char.ToUpperInvariant(word[0]);

    private static Node Gives(Word word, char character) => Node.InOrder(word, Formula.Append(null, $"{character}"));
}
