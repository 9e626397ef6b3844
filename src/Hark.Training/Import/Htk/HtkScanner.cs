using System.Globalization;
using Hark.Core.Numerics;
using Hark.Phonetics.Lexicons;

namespace Hark.Training.Import.Htk;

/// <summary>
/// Cuts HTK's text into tokens: &lt;KEYWORDS&gt; in any case, macro types such as ~s, names and numbers.
/// </summary>
internal sealed class HtkScanner
{
    private readonly string _text;
    private int _position, _nextLine = 1;

    public HtkScanner(string text, string file)
    {
        (_text, File) = (text, file);
        Take();
    }

    public string File { get; }

    /// <summary>The token that comes next; empty at the end.</summary>
    public string Next { get; private set; } = "";

    /// <summary>The line of the token that was taken last.</summary>
    public int Line { get; private set; } = 1;

    public string Take()
    {
        string taken = Next;
        Line = _nextLine;
        int line = _nextLine;
        for (; _position < _text.Length && char.IsWhiteSpace(_text[_position]); _position++)
        {
            line += _text[_position] == '\n' ? 1 : 0;
        }

        int start = _position;
        _position = TokenEnd(start);
        Next = _text[start.._position];
        Next = Next.StartsWith('<') ? Next.ToUpperInvariant() : Next;
        _nextLine = Next.Length > 0 ? line : _nextLine;
        return taken;
    }

    public bool TryTake(string token) => Next == token && Take().Length > 0;

    public void Expect(string token)
    {
        if (!TryTake(token))
        {
            throw Unexpected(token);
        }
    }

    public string Name() =>
        Next is "" or ['<' or '~', ..] or ['"'] or ['"', .., not '"'] ? throw Unexpected("a name")
            : Headword.Unquote(Take());

    public int Int(string what, int min, int max)
    {
        if (!int.TryParse(Next, NumberStyles.None, CultureInfo.InvariantCulture, out int value))
        {
            throw Unexpected(what);
        }

        Take();
        return value >= min && value <= max
            ? value
            : throw Error($"{what} must be {(min == max ? $"{min}" : $"{min} to {max}")}, not {value}.");
    }

    public float Float()
    {
        if (!float.TryParse(Next, NumberStyles.Float, CultureInfo.InvariantCulture, out float value)
            || !(Math.Abs(value) < 1e15))
        {
            throw Unexpected("a number");
        }

        Take();
        return value;
    }

    public float[] Floats(int count) => Arrays.Of(count, _ => Float());

    public HarkException Error(string cause) => new(File, cause, Line);

    public HarkException Unexpected(string wanted) => new(
        File,
        Next.Length == 0
            ? $"the file is cut short: expected {wanted}."
            : $"expected {wanted}, not {Next[..Math.Min(Next.Length, 40)]}.",
        _nextLine);

    private int TokenEnd(int start)
    {
        if (start == _text.Length || _text[start] == '~')
        {
            return Math.Min(start + 2, _text.Length);
        }

        char? close = _text[start] switch { '<' => '>', '"' => '"', _ => null };
        for (int at = start + 1; at < _text.Length; at += _text[at] == '\\' ? 2 : 1)
        {
            char c = _text[at];
            if (c == close || c == '\n'
                || (close != '"' && (char.IsWhiteSpace(c) || c == '<' || (c == '*' && close is null))))
            {
                return c == close ? at + 1 : at;
            }

            if (_text[start] == '*')
            {
                return at;
            }
        }

        return _text.Length;
    }
}
