using Hark.Core.Confidence;
using Hark.Grammars.Syntax;

namespace Hark.Recognition;

/// <summary>The words of English that people say unclearly, however carefully they speak.</summary>
internal static class FunctionWords
{
    // Particles such as "on", "up" and "in" keep their stress, and have no weak form.
    private static readonly HashSet<string> WithWeakForms = new(
        Words.Split(
            "am and are as at be been but can could do does for from had has have he her him his i i'd i'll i'm is " +
            "it it's me must my of or shall she should some than that them there to us was we were will with would " +
            "you your"),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>People drop these, or say one for another.</summary>
    public static bool IsArticle(string word) => word.ToLowerInvariant() is "the" or "a" or "an" or "please";

    public static WordKind KindOf(string word) =>
        IsArticle(word) ? WordKind.Minor : WithWeakForms.Contains(word) ? WordKind.Weak : WordKind.Meaningful;
}
