using System.Globalization;
using System.Security;
using System.Text;

namespace Hark.Tools.Plots;

/// <summary>Writes SVG and HTML the same way under every culture.</summary>
internal static class Markup
{
    public static void Write(StringBuilder markup, FormattableString line) =>
        markup.Append(line.ToString(CultureInfo.InvariantCulture)).Append('\n');

    /// <summary>Text as text. XML has no way to write most control characters, so they become spaces.</summary>
    public static string Escape(string text) =>
        SecurityElement.Escape(string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c)));
}
