using System.Text;

namespace Hark.Host.Actions;

/// <summary>Text with places such as <c>{room}</c>. Other braces are plain text, so JSON needs no escapes.</summary>
internal sealed class ActionTemplate
{
    // Text and names take turns, beginning and ending with text.
    private readonly List<string> _parts = [];

    public ActionTemplate(string text)
    {
        int taken = 0;
        for (int open = 0; (open = text.IndexOf('{', open)) >= 0; open++)
        {
            int close = open + 1;
            while (close < text.Length && (char.IsLetterOrDigit(text[close]) || text[close] is '_' or '-' or '.'))
            {
                close++;
            }

            if (close > open + 1 && close < text.Length && text[close] == '}')
            {
                _parts.AddRange(text[taken..open], text[(open + 1)..close]);
                taken = close + 1;
            }
        }

        _parts.Add(text[taken..]);
    }

    public IEnumerable<string> Names => _parts.Where((_, index) => index % 2 == 1);

    /// <summary>The text looks like a JSON object or array.</summary>
    public bool IsJson => _parts[0].TrimStart() is ['{' or '[', ..];

    /// <summary>Fills the places in one pass: braces within a value stay as they are.</summary>
    public string Fill(VoiceCommand command, Func<string, string>? escape = null)
    {
        var text = new StringBuilder(_parts[0]);
        for (int i = 1; i < _parts.Count; i += 2)
        {
            string value = command.ValueOf(_parts[i]);
            text.Append(escape?.Invoke(value) ?? value).Append(_parts[i + 1]);
        }

        return text.ToString();
    }
}
