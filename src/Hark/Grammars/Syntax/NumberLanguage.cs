using Hark.Phonetics.English;
using Hark.Phonetics.Languages;

namespace Hark.Grammars.Syntax;

/// <summary>How a language says numbers.</summary>
/// <param name="Readings">The usual ways to say a number, as words with spaces between them.</param>
/// <param name="And">A word that may join thousands to a rest under a hundred.</param>
/// <param name="Article">A word for "one" that can only start a number, as in "a hundred".</param>
internal sealed record NumberLanguage(
    Func<decimal, IReadOnlyList<string>> Readings, string? And = null, string? Article = null)
{
    public static NumberLanguage English { get; } = new(NumberWords.Readings, And: "and", Article: "a");

    /// <summary>Null for a language in which Hark cannot count.</summary>
    public static NumberLanguage? Find(string? tag) =>
        LanguageTag.IsEnglish(tag) ? English : Of(LanguageTag.Rules(tag));

    public static NumberLanguage? Of(Language? rules) => rules?.Numbers is { } numerals ? new(numerals.Readings) : null;
}
