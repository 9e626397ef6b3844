using System.Text;

namespace Hark.IO.Text;

/// <summary>The code pages that a file of no known language may be in. They share é, ä, ö, ü, ß and quotes.</summary>
internal static class CommonCodePages
{
    private const int Western = 1252, Central = 1250, Baltic = 1257, IsoCentral = 28592;

    /// <summary>An encoding for these bytes if it makes no difference which page they are in; otherwise null.</summary>
    public static Encoding? AgreedOn(ReadOnlySpan<byte> bytes)
    {
        Encoding[] pages = Array.ConvertAll(
            [Western, Central, Baltic, IsoCentral], page => CodePagesEncodingProvider.Instance.GetEncoding(page)!);
        for (int value = 128; value < 256; value++)
        {
            // A page that has only a control character for the byte cannot be the file's.
            char[] readings = Array.ConvertAll(pages, page => page.GetString([(byte)value])[0]);
            if ((char.IsControl(readings[0]) || readings.Any(other => other != readings[0] && !char.IsControl(other)))
                && bytes.Contains((byte)value))
            {
                return null;
            }
        }

        return pages[0];
    }
}
