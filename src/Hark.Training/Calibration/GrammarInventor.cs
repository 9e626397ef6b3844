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
    private const int ClearFrames = 16;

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
            .Where(i => said.Frames[i] >= ClearFrames && !SearchSpace.IsArticle(words[i]))];

        // What people change is mostly a word that they stress, and such words are the longer ones.
        int at = clear.Length > 0 ? random.GetItems(clear, 2).MaxBy(i => said.Frames[i]) : -1;
        string[]? held = relation switch
        {
            Relation.Inside => words,
            Relation.Unrelated => Phrase(random.Chance(0.6) ? words.Length : (int)random.LogBetween(1, 9)),
            _ when at < 0 => null,
            Relation.OtherWord => [.. words[..at], Instead(words[at]), .. words[(at + 1)..]],
            Relation.LessSaid => Inserted(words, random.Next(words.Length + 1)),
            _ => Shortened(words, clear, at),
        };
        return held is [_, ..] ? Around(held) : null;
    }

    private static string Choice(IEnumerable<string[]> phrases) =>
        string.Join(" | ", phrases.Select(phrase => string.Join(' ', phrase)).Distinct());

    private static Grammar Parse(string rule) =>
        Grammar.Parse($"#JSGF V1.0; grammar trial; public <command> = {rule};");

    private string Instead(string word) => random.Chance(0.55) ? stock.Neighbour(word, random) : Phrase(1)[0];

    private string Code(string[] words, int length)
    {
        string choice = Choice(words.Select(word => new[] { word }).Concat(Arrays.Of(7, _ => Phrase(1))));
        return string.Join(' ', Enumerable.Repeat($"({choice})", length));
    }

    private string[] Inserted(string[] words, int at) => [.. words[..at], Phrase(1)[0], .. words[at..]];

    private string[] Shortened(string[] words, int[] clear, int at) => random.NextDouble() switch
    {
        < 0.35 => words[(clear[0] + 1)..],
        < 0.6 => words[..clear[^1]],
        < 0.8 => [.. words[..at], .. words[(at + 1)..]],
        < 0.9 => words[..at],
        _ => words[(at + 1)..Math.Min(at + 3, words.Length)],
    };

    private Grammar Around(string[] words) =>
        Parse(words.Length <= 2 || random.Chance(0.35) ? PhraseList(words) : Template(words));

    private string PhraseList(string[] wanted) => Choice(Enumerable.Range(0, (int)random.LogBetween(3, 40))
        .Select(_ => Phrase(random.Chance(0.7) ? wanted.Length : random.Next(1, wanted.Length + 2))).Prepend(wanted));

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
                .Prepend(wanted));
        return optional ? $"[{choice}]" : $"({choice})";
    }

    // Commands are seldom "a" or "of", so a phrase of one word is drawn again when it is that short.
    private string[] Phrase(int length)
    {
        string[] phrase = [];
        for (int tries = 0;
            tries < 20 && (phrase.Length < length
                || (phrase is [{ Length: < 4 } word] && (random.Chance(0.8) || SearchSpace.IsArticle(word))));
            tries++)
        {
            string[] sentence = random.Pick(stock.Sentences);
            phrase = [.. sentence.Skip(random.Next(Math.Max(1, sentence.Length - length + 1))).Take(length)];
        }

        return phrase;
    }
}
