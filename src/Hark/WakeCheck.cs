using Hark.Core.Confidence;
using Hark.Core.Numerics;
using Hark.Grammars.Checking;
using Hark.Grammars.Syntax;
using Hark.Phonetics.Words;
using Hark.Recognition;

namespace Hark;

/// <summary>Says whether a wake phrase is a good one.</summary>
internal sealed class WakeCheck(Model model, Grammar? commands)
{
    public const string TooShort = "wake-too-short", Common = "wake-common", NearCommand = "wake-near-command";

    // The default sensitivity was set on phrases of at least this many phones.
    private const int LeastPhones = 6, ComparedSentences = 2000;

    // In nats of rarity: a phrase that is about this common comes up once in five hours of talk. The commonest word has
    // the first figure, and a changed sound makes a false wake rarer by the second.
    private const double CommonRarity = 10.8, CommonestWord = 2.8, ChangedSound = 2.3;

    public IEnumerable<Finding> Run(WakePhrase phrase)
    {
        var place = new Place($"the wake phrase \"{phrase.Text}\"");
        string[] words = PhraseSpotter.WordsOf(phrase, model);
        int[] phones = PhonesOf(words);
        foreach (string word in words.Where(word =>
            model.Pronouncer.Pronounce(
                word)[0].Source is PronunciationSource.Generalized or PronunciationSource.Guessed))
        {
            yield return new(
                Finding.Guessed,
                place,
                $"\"{word}\" is guessed to sound like {Sounds(PhonesOf([word]))}. "
                    + "If it does not, give it a dictionary (--dict).",
                word);
        }

        if (phones.Length < LeastPhones)
        {
            yield return new(
                TooShort,
                place,
                $"it has {phones.Length} sounds, and will be missed often. "
                    + $"Choose one of {LeastPhones} or more, with three syllables.",
                phrase.Text);
        }

        if (model.Acoustics.Verification?.Rivals is { } rivals && CommonTalk(rivals, phones, 0, 0, 0, []) is { } talk)
        {
            yield return new(
                Common,
                place,
                $"it sounds {(talk.SequenceEqual(phones) ? "the same as" : "close to")} common words "
                    + $"({Sounds(talk)}), so talk will wake it.",
                phrase.Text);
        }

        if (Sentences()
            .FirstOrDefault(words => EditDistance.Within(phones, PhonesOf(words)) <= phones.Length / 5) is { } near)
        {
            string command = string.Join(' ', near);
            yield return new(
                NearCommand, place, $"it sounds like a part of the command \"{command}\".", phrase.Text, command);
        }
    }

    // The phones of some common words that are the rest of a phrase, or nearly so, after those that have been said.
    private static int[]? CommonTalk(RivalLexicon rivals, int[] phrase, int at, int node, double rarity, int[] said)
    {
        if (rarity > CommonRarity)
        {
            return null;
        }

        int[]? found = null;
        if (rivals.WordCosts[node] != RivalLexicon.NoWord)
        {
            double total = rarity + CommonestWord + (rivals.WordCosts[node] / RivalLexicon.RarityWeight / Cost.PerNat);
            found = at < phrase.Length ? CommonTalk(rivals, phrase, at, 0, total, said) : total <= CommonRarity ? said
                : null;
        }

        if (at < phrase.Length && rivals.Follow(node, phrase[at]) is >= 0 and int same)
        {
            found ??= CommonTalk(rivals, phrase, at + 1, same, rarity, [.. said, phrase[at]]);
        }

        // One sound may be another.
        for (int child = rivals.FirstChildren[node];
            child < rivals.FirstChildren[node + 1] && at < phrase.Length && phrase.AsSpan().StartsWith(said); child++)
        {
            found ??= rivals.Phones[child] == phrase[at]
                ? null
                : CommonTalk(rivals, phrase, at + 1, child, rarity + ChangedSound, [.. said, rivals.Phones[child]]);
        }

        return found;
    }

    private IEnumerable<string[]> Sentences() => commands is null
        ? []
        : SentenceFinder.For(commands.Rules, commands.ActiveIntents).Covering().Take(ComparedSentences);

    private int[] PhonesOf(string[] words) =>
        [.. words.SelectMany(word => model.Lexicon.Spell(word).FirstOrDefault([]))];

    private string Sounds(int[] phones) =>
        string.Join(' ', phones.Select(phone => model.Acoustics.Phones.Names[phone]));
}
