using System.Buffers;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Vosk;

/// <summary>Reads the JSON list of phrases that Vosk takes, alone or in its server's configuration message.</summary>
internal static class VoskReader
{
    private const string Unknown = "[unk]";

    // Vosk's own examples give a vocabulary as one long string, since it lets listed words come in any order.
    private const int LeastVocabulary = 6;

    private static readonly SearchValues<char> Brackets = SearchValues.Create("<>[]{}()|");

    /// <summary>The list in a document; null when it is no Vosk grammar.</summary>
    public static YamlList? FindList(YamlNode document) => document as YamlList
        ?? ((document as YamlMap)?["config"] as YamlMap ?? document as YamlMap)?["phrase_list"] as YamlList;

    public static RuleSet Read(YamlList list)
    {
        if (list.Items.FirstOrDefault(item => item is YamlMap) is { } record)
        {
            throw record.Place.Error("this looks like a list of records. A list of phrases holds only text.");
        }

        // Speech outside the list is rejected anyway, which is all that "[unk]" alone asks for.
        (string[] Words, Place Place)[] phrases =
        [
            .. from item in list.Items
               let words = Words.Split(item.AsScalar("a phrase").Text)
               where !item.IsNull && !Array.TrueForAll(words, IsUnknown)
               select (words, item.Place),
        ];
        Node sentences = phrases is [var only] && only.Words.Count(word => !IsUnknown(word)) >= LeastVocabulary
            ? new Repeat(
                Node.OneOf([.. only.Words.Where(word => !IsUnknown(word)).Select(word => Item(word, only.Place))]),
                1,
                Repeat.Unbounded)
            : Node.OneOf(
                [.. phrases.Select(phrase => Words.AsOption([.. phrase.Words.Select(w => Item(w, phrase.Place))]))]);
        return new RuleSet(list.Place, [new Intent(null, sentences, list.Place)], []);
    }

    private static bool IsUnknown(string word) => word.ToLowerInvariant() is Unknown or "<unk>";

    private static Node Item(string word, Place place) =>
        IsUnknown(word) ? new Garbage()
        : word.AsSpan().IndexOfAny(Brackets) is >= 0 and int at
            ? throw place.Error($"\"{word[at]}\" has no meaning in a list of phrases, which holds plain words.")
        : Words.RunningText(word, place);
}
