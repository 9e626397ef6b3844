namespace Hark.Phonetics.Files;

/// <summary>
/// The code pages that a language's files come in. A file is read in the one that turns its bytes into the language's
/// letters, and refused when none does, or when two do and disagree.
/// </summary>
internal sealed class CodePageChoice(string language, string letters, CodePage[] candidates) : CodePage(candidates[0])
{
    private const string Punctuation = "\u00A0„“”‚‘’–—…°§€·×";

    public override string Read(ReadOnlySpan<byte> bytes, string name)
    {
        int[] counts = new int[256];
        foreach (byte value in bytes)
        {
            counts[value]++;
        }

        byte[] used = [.. Enumerable.Range(128, 128).Where(value => counts[value] > 0).Select(value => (byte)value)];
        int Misfits(CodePage page) => used.Where(value => !Fits(page.Character(value))).Sum(value => counts[value]);
        CodePage[] ranked = [.. candidates.OrderBy(Misfits)];
        CodePage best = ranked[0];

        // A foreign name here and there is no reason to refuse a long text.
        if (Misfits(best) * 50L > used.Sum(value => counts[value]))
        {
            byte misfit = used.First(value => !Fits(best.Character(value)));
            string pages = string.Join(" or ", candidates.Select(page => page.EncodingName));
            throw Refusal(bytes, misfit, $"is neither UTF-8 nor a {language} letter in {pages}");
        }

        foreach (CodePage rival in ranked.Skip(1).Where(page => Misfits(page) == Misfits(best)))
        {
            if (used.Where(value => best.Character(value) != rival.Character(value)).ToArray() is [var value, ..])
            {
                throw Refusal(bytes, value, $"is \"{best.Character(value)}\" in {best.EncodingName} but " +
                    $"\"{rival.Character(value)}\" in {rival.EncodingName}, and nothing else tells them apart");
            }
        }

        return best.GetString(bytes);

        HarkException Refusal(ReadOnlySpan<byte> all, byte value, string cause) =>
            new(name, $"byte 0x{value:X2} {cause}. Save the text as UTF-8.", all[..all.IndexOf(value)].Count((byte)'\n') + 1);
    }

    private bool Fits(char c) => letters.Contains(char.ToLowerInvariant(c)) || Punctuation.Contains(c);
}
