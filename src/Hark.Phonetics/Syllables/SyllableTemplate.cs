namespace Hark.Phonetics.Syllables;

/// <summary>
/// Kasparaitis's syllabifier. Word and template are read from the right; each slot takes the next grapheme if it has
/// the slot's role, and a syllable is cut when the template runs out.
/// </summary>
internal static class SyllableTemplate
{
    public static int[] Split(SpelledWord word, string[][] template)
    {
        Grapheme[] graphemes = word.Graphemes;
        var starts = new List<int>();
        for (int end = graphemes.Length, start; end > 0; end = start)
        {
            start = end;
            for (int slot = template.Length - 1; slot >= 0 && start > 0; slot--)
            {
                if (template[slot].Contains(graphemes[start - 1].Role) && graphemes[--start].StartsSyllable)
                {
                    break;
                }
            }

            start = Math.Min(start, end - 1);

            // Consonants that fit no syllable join the one before them, or the first.
            if (word.Nuclei.Any(nucleus => nucleus >= start && nucleus < end) && word.Nuclei[0] < start)
            {
                starts.Insert(0, start);
            }
        }

        return [.. starts];
    }
}
