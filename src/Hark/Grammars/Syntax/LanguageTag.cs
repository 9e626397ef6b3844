using Hark.Phonetics.Languages;

namespace Hark.Grammars.Syntax;

/// <summary>Language tags such as "en-US", as grammars declare them. No tag means English.</summary>
internal static class LanguageTag
{
    public static bool IsEnglish(string? tag) => Primary(tag) is null or "en";

    public static string? Primary(string? tag) => Language.CodeOf(tag);

    /// <summary>The built-in rules of a language; null for English and for a language that has none.</summary>
    public static Language? Rules(string? tag) =>
        !IsEnglish(tag) && Language.BuiltIn.Contains(Primary(tag)) ? Language.Find(Primary(tag)) : null;

    /// <summary>The same for a user's option, which unlike a grammar may name a folder of rules.</summary>
    public static Language? Chosen(string? option) => Language.IsFolder(option) ? Language.Find(option) : Rules(option);
}
