using Hark.Core.Confidence;
using Hark.Core.Numerics;
using Hark.Recognition;
using Hark.Training.Augmentation;

namespace Hark.Training.Calibration;

/// <summary>How a trial's grammar stands to what is said.</summary>
internal enum Relation
{
    /// <summary>It holds the phrase.</summary>
    Inside,

    /// <summary>It has another word in one place, often one that sounds alike.</summary>
    OtherWord,

    /// <summary>It lacks a word or a few of the phrase.</summary>
    MoreSaid,

    /// <summary>It wants a word that was not said.</summary>
    LessSaid,

    Unrelated,
}

/// <summary>Makes up grammars of the kinds that people write, in JSGF, from the words of some transcripts.</summary>
/// <param name="stock">Where the words and phrases come from.</param>
/// <param name="random">Makes every choice.</param>
internal sealed class GrammarInventor(WordStock stock, Random random)
{
    // A word shorter than this is mumbled, and neither the speaker nor a listener would miss it.
    private const int ClearFrames = 14, PrefixFrames = 10;
    private const int Tries = 20;

    private readonly bool _weakWordsDiffer = random.Chance(0.15);

    /// <summary>A grammar in some relation to a phrase; null when the phrase allows none such.</summary>
    public Grammar? For(SpokenPhrase said, Relation relation)
    {
        string[] words = said.Words;
        if (said.IsCode)
        {
            int change = relation switch { Relation.MoreSaid => -1, Relation.LessSaid => 1, _ => 0 };
            return Parse(Code(words, words.Length + change));
        }

        int[] clear = [.. Enumerable.Range(0, words.Length)
            .Where(i => said.Frames[i] >= ClearFrames && MayDiffer(words[i]))];
        int at = clear.Length > 0 ? random.Pick(clear) : -1;
        string[]? held = relation switch
        {
            Relation.Inside => words,
            Relation.Unrelated => Phrase(random.Chance(0.6) ? words.Length : (int)random.LogBetween(1, 9)),
            _ when at < 0 => null,
            Relation.OtherWord => [.. words[..at], Instead(words[at]), .. words[(at + 1)..]],
            Relation.LessSaid => Inserted(words, random.Next(words.Length + 1)),
            _ => Shortened(said, clear, at),
        };
        return held is [_, ..] ? Around(held) : null;
    }

    private static string Choice(IEnumerable<string[]> phrases) =>
        string.Join(" | ", phrases.Select(phrase => string.Join(' ', phrase)).Distinct());

    private static Grammar Parse(string rule) =>
        Grammar.Parse($"#JSGF V1.0; grammar trial; public <command> = {rule};");

    // Any stressed word is as likely as another to be the wrong one, however short and common. Were "on" seldom wrong
    // in the trials, a verifier would learn to let it pass for "off".
    private bool MayDiffer(string word) => FunctionWords.KindOf(word) switch
    {
        WordKind.Meaningful => true,
        WordKind kind => kind == WordKind.Weak && _weakWordsDiffer,
    };

    private string Instead(string word) => random.Chance(0.55) ? stock.Neighbour(word, random, MayDiffer) : AnyWord();

    private string AnyWord() =>
        Enumerable.Range(0, Tries).Select(_ => random.Pick(random.Pick(stock.Sentences)))
            .FirstOrDefault(MayDiffer, stock.Words[0]);

    // Some of a grammar's choices are much like each other, as "double shot" and "triple shot" are.
    private IEnumerable<string[]> WithSibling(string[] wanted)
    {
        int at = random.Next(wanted.Length);
        return random.NextDouble() switch
        {
            < 0.2 => [wanted, [.. wanted[..at], stock.Neighbour(wanted[at], random, MayDiffer), .. wanted[(at + 1)..]]],
            < 0.26 when wanted.Length > 1 => [wanted, [.. wanted[..at], .. wanted[(at + 1)..]]],
            < 0.32 => [wanted, Inserted(wanted, at)],
            _ => [wanted],
        };
    }

    private string Code(string[] words, int length)
    {
        string choice = Choice(words.Select(word => new[] { word }).Concat(Arrays.Of(7, _ => Phrase(1))));
        return string.Join(' ', Enumerable.Repeat($"({choice})", length));
    }

    private string[] Inserted(string[] words, int at) => [.. words[..at], Phrase(1)[0], .. words[at..]];

    // A short first word that runs into the second sounds as a prefix does, and "unlock" is not "lock".
    private string[] Shortened(SpokenPhrase said, int[] clear, int at) => (random.NextDouble(), said.Words) switch
    {
        ( < 0.3, [var first, .. var rest]) when said.Frames[0] >= PrefixFrames && !FunctionWords.IsArticle(first) =>
            rest,
        ( < 0.45, var words) => words[(clear[0] + 1)..],
        ( < 0.65, var words) => words[..clear[^1]],
        ( < 0.84, var words) => [.. words[..at], .. words[(at + 1)..]],
        ( < 0.92, var words) => words[..at],
        (_, var words) => words[(at + 1)..Math.Min(at + 3, words.Length)],
    };

    private Grammar Around(string[] words) =>
        Parse(words.Length <= 2 || random.Chance(0.35) ? PhraseList(words) : Template(words));

    private string PhraseList(string[] wanted) => Choice(Enumerable.Range(0, (int)random.LogBetween(3, 40))
        .Select(_ => Phrase(random.Chance(0.7) ? wanted.Length : random.Next(1, wanted.Length + 2)))
        .Concat(WithSibling(wanted)));

    // Each run of words has its alternatives, and may be optional or have an optional part after it.
    private string Template(string[] wanted)
    {
        var parts = new List<string>();
        for (int first = 0, length; first < wanted.Length; first += length)
        {
            length = Math.Min(random.Next(1, 4), wanted.Length - first);
            parts.Add(Slot(wanted[first..(first + length)], optional: first > 0 && random.Chance(0.25)));
            if (random.Chance(0.2))
            {
                parts.Add(Slot(Phrase(2), optional: true));
            }
        }

        return string.Join(' ', parts);
    }

    private string Slot(string[] wanted, bool optional)
    {
        string choice = Choice(
            Enumerable.Range(0, (int)random.LogBetween(0.5, 11)).Select(_ => Phrase(random.Next(1, 3)))
                .Concat(WithSibling(wanted)));
        return optional ? $"[{choice}]" : $"({choice})";
    }

    // Commands are seldom "a" or "of", so a phrase of one word is drawn again when it is that short.
    private string[] Phrase(int length)
    {
        string[] phrase = [];
        for (int tries = 0;
            tries < Tries && (phrase.Length < length
                || (phrase is [{ Length: < 4 } word] && (random.Chance(0.8) || FunctionWords.IsArticle(word))));
            tries++)
        {
            string[] sentence = random.Pick(stock.Sentences);
            phrase = [.. sentence.Skip(random.Next(Math.Max(1, sentence.Length - length + 1))).Take(length)];
        }

        return phrase;
    }
}
