using System.Text;

namespace Hark.Phonetics.Files;

/// <summary>
/// A legacy encoding of one byte a character. The framework's provider would add most of a megabyte to the native
/// programs, for these few tables.
/// </summary>
internal class CodePage : Encoding
{
    private const char Unassigned = '?';

    private readonly string _name;
    private readonly string _upperHalf;

    protected CodePage(CodePage other)
        : this(other._name, other._upperHalf)
    {
    }

    private CodePage(string name, string upperHalf) => (_name, _upperHalf) = (name, upperHalf);

    public override string EncodingName => _name;

    public override string WebName => _name.ToLowerInvariant();

    /// <summary>The code page that a name such as "windows-1250", "CP1257" or "latin2" means, or null.</summary>
    public static CodePage? Named(string name) => string.Concat(name.ToLowerInvariant().Where(char.IsAsciiLetterOrDigit)) switch
    {
        "windows1250" or "cp1250" => new(
            "Windows-1250",
            "€?‚?„…†‡?‰Š‹ŚŤŽŹ?‘’“”•–—?™š›śťžź" +
            "\u00A0ˇ˘Ł¤Ą¦§¨©Ş«¬\u00AD®Ż°±˛ł´µ¶·¸ąş»Ľ˝ľżŔÁÂĂÄĹĆÇČÉĘËĚÍÎĎĐŃŇÓÔŐÖ×ŘŮÚŰÜÝŢßŕáâăäĺćçčéęëěíîďđńňóôőö÷řůúűüýţ˙"),
        "windows1257" or "cp1257" => new(
            "Windows-1257",
            "€?‚?„…†‡?‰?‹?¨ˇ¸?‘’“”•–—?™?›?¯˛?" +
            "\u00A0?¢£¤?¦§Ø©Ŗ«¬\u00AD®Æ°±²³´µ¶·ø¹ŗ»¼½¾æĄĮĀĆÄÅĘĒČÉŹĖĢĶĪĻŠŃŅÓŌÕÖ×ŲŁŚŪÜŻŽßąįāćäåęēčéźėģķīļšńņóōõö÷ųłśūüżž˙"),
        "iso88592" or "latin2" => new(
            "ISO-8859-2",
            "????????????????????????????????" +
            "\u00A0Ą˘Ł¤ĽŚ§¨ŠŞŤŹ\u00ADŽŻ°ą˛ł´ľśˇ¸šşťź˝žżŔÁÂĂÄĹĆÇČÉĘËĚÍÎĎĐŃŇÓÔŐÖ×ŘŮÚŰÜÝŢßŕáâăäĺćçčéęëěíîďđńňóôőö÷řůúűüýţ˙"),
        _ => null,
    };

    /// <summary>The text of a file. <paramref name="name"/> is for the message when the bytes do not fit.</summary>
    public virtual string Read(ReadOnlySpan<byte> bytes, string name) => GetString(bytes);

    public override int GetByteCount(char[] chars, int index, int count) => count;

    public override int GetCharCount(byte[] bytes, int index, int count) => count;

    public override int GetMaxByteCount(int charCount) => charCount;

    public override int GetMaxCharCount(int byteCount) => byteCount;

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex)
    {
        for (int i = 0; i < charCount; i++)
        {
            char c = chars[charIndex + i];
            bytes[byteIndex + i] = (byte)(c < 128 ? c : _upperHalf.IndexOf(c) is >= 0 and int at ? 128 + at : '?');
        }

        return charCount;
    }

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex)
    {
        for (int i = 0; i < byteCount; i++)
        {
            chars[charIndex + i] = Character(bytes[byteIndex + i]);
        }

        return byteCount;
    }

    /// <summary>What a byte stands for: U+FFFD if the code page leaves it unassigned.</summary>
    public char Character(byte value) =>
        value < 128 ? (char)value : _upperHalf[value - 128] is not Unassigned and char c ? c : '\uFFFD';
}
