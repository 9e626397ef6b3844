namespace Hark.Recognition;

/// <summary>Lets a grammar leave out the names that a model could not listen for, before they stop it.</summary>
internal static class Pronounceability
{
    /// <summary>A test for the words of a grammar in this language. A compiled model no longer knows.</summary>
    public static Func<string, bool> Pronounceable(this Model model, string? language)
    {
        model = model.Grammar is null ? model : Model.English;
        ModelLexicon lexicon = model.Speaking(language).Lexicon;
        return word =>
        {
            try
            {
                return lexicon.Spell(word).Length > 0;
            }
            catch (HarkException)
            {
                return false;
            }
        };
    }
}
