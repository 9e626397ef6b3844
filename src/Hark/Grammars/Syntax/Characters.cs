using Hark.Phonetics.English;

namespace Hark.Grammars.Syntax;

/// <summary>The ways to say one letter or digit in English. Each appends its character to its rule's value.</summary>
internal static class Characters
{
    // The NATO alphabet, with its official spellings after the usual ones.
    private static readonly string[] CodeWords =
    [
        "alpha alfa", "bravo", "charlie", "delta", "echo", "foxtrot", "golf", "hotel", "india", "juliet juliett",
        "kilo", "lima", "mike", "november", "oscar", "papa", "quebec", "romeo", "sierra", "tango", "uniform", "victor",
        "whiskey whisky", "x-ray", "yankee", "zulu",
    ];

    /// <summary>By name, as in "A.", which a dictionary tells from the word "a", or by code word.</summary>
    public static Node[] Letters(Place place, bool capitals) =>
    [
        .. from i in Enumerable.Range(0, CodeWords.Length)
           let letter = (char)('A' + i)
           let names = Words.Split($"{letter}. {CodeWords[i]}{(letter == 'Z' ? " zed" : "")}")
           from name in names.Index()
           select Gives(
               new Word(name.Item, place, typedOnly: name.Index > 1 && name.Item != "zed"),
               capitals ? letter : char.ToLowerInvariant(letter)),
    ];

    /// <param name="place">Where they are asked for.</param>
    /// <param name="withOh">Whether "oh" is zero, which it cannot be beside the letter O.</param>
    public static Node[] Digits(Place place, bool withOh) =>
    [
        .. "0123456789".Select(digit => Gives(new Word(NumberWords.Cardinal(digit - '0'), place), digit)),
        .. "0123456789".Select(digit => Gives(new Word($"{digit}", place, typedOnly: true), digit)),
        withOh ? Gives(new Word("oh", place), '0') : Node.Void,
    ];

    private static Node Gives(Word word, char character) => Node.InOrder(word, Formula.Append(null, $"{character}"));
}
