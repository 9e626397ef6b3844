using System.Text;

namespace Hark.IO.Text;

/// <summary>
/// The code pages that a language's older files come in. <see cref="TextFile"/> reads a file in the one that turns its
/// bytes into the language's letters, and refuses it when none does, or when two do and disagree. To anything else,
/// this is the first of them.
/// </summary>
internal sealed class LanguageEncoding(string language, string letters, string[] codePages) : Encoding
{
    private const string Punctuation = "\u00A0„“”‚‘’–—…°§€·×";

    // A foreign name here and there is no reason to refuse a long text.
    private const int BytesForEachMisfit = 50;

    private Encoding First => Find(codePages[0]);

    /// <summary>The text of a file. <paramref name="name"/> is for the message when the bytes do not fit.</summary>
    public string Read(ReadOnlySpan<byte> bytes, string name)
    {
        int[] counts = new int[256];
        foreach (byte value in bytes)
        {
            counts[value]++;
        }

        byte[] used = [.. Enumerable.Range(128, 128).Where(value => counts[value] > 0).Select(value => (byte)value)];
        string[] ranked = [.. codePages.OrderBy(Misfits)];
        string best = ranked[0];
        if ((long)Misfits(best) * BytesForEachMisfit > used.Sum(value => counts[value]))
        {
            byte misfit = used.First(value => !Fits(best, value));
            throw Refusal(
                bytes, misfit, $"is neither UTF-8 nor a {language} letter in {string.Join(" or ", codePages)}");
        }

        foreach (string rival in ranked.Skip(1).Where(page => Misfits(page) == Misfits(best)))
        {
            if (Array.FindAll(used, value => Character(best, value) != Character(rival, value)) is [var value, ..])
            {
                throw Refusal(bytes, value, $"is \"{Character(best, value)}\" in {best} but " +
                    $"\"{Character(rival, value)}\" in {rival}, and nothing else tells the two apart");
            }
        }

        return Find(best).GetString(bytes);

        int Misfits(string page) => used.Where(value => !Fits(page, value)).Sum(value => counts[value]);

        HarkException Refusal(ReadOnlySpan<byte> all, byte value, string cause) => new(
            name,
            $"byte 0x{value:X2} {cause}. Save the text as UTF-8.",
            all[..all.IndexOf(value)].Count((byte)'\n') + 1);
    }

    public override int GetByteCount(char[] chars, int index, int count) => First.GetByteCount(chars, index, count);

    public override int GetCharCount(byte[] bytes, int index, int count) => First.GetCharCount(bytes, index, count);

    public override int GetMaxByteCount(int charCount) => First.GetMaxByteCount(charCount);

    public override int GetMaxCharCount(int byteCount) => First.GetMaxCharCount(byteCount);

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex) =>
        First.GetBytes(chars, charIndex, charCount, bytes, byteIndex);

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex) =>
        First.GetChars(bytes, byteIndex, byteCount, chars, charIndex);

    private Encoding Find(string page) =>
        CodePagesEncodingProvider.Instance.GetEncoding(page) is { IsSingleByte: true } found
            ? found
            : throw new HarkException(null, $"{language} names \"{page}\", which is no code page like Windows-1250.");

    private char Character(string page, byte value) => Find(page).GetString([value])[0];

    private bool Fits(string page, byte value) =>
        letters.Contains(char.ToLowerInvariant(Character(page, value))) || Punctuation.Contains(Character(page, value));
}
