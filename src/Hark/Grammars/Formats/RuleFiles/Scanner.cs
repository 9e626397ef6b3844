using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.RuleFiles;

/// <summary>A cursor over grammar text that knows its line and column, and passes over C-style comments.</summary>
internal sealed class Scanner(string text, string? file)
{
    private int _at;
    private int _line = 1;
    private int _lineStart;

    public Place Place => new(file, _line, _at - _lineStart + 1);

    /// <summary>The place just after the last thing read, where a missing semicolon belongs.</summary>
    public Place LastEnd { get; private set; }

    public ReadOnlySpan<char> Rest => text.AsSpan(_at);

    /// <summary>The next character that counts, or zero at the end.</summary>
    public char Peek()
    {
        while (true)
        {
            Move(Rest.Length - Rest.TrimStart().Length);
            switch (Rest)
            {
                case ['/', '/', ..]:
                    Move(Rest.IndexOf('\n') is >= 0 and int end ? end : Rest.Length);
                    break;
                case ['/', '*', .. var comment]:
                    Move(comment.IndexOf("*/") is >= 0 and int close
                        ? close + 4
                        : throw Place.Error("this comment is never closed with \"*/\"."));
                    break;
                default:
                    return Rest.IsEmpty ? '\0' : Rest[0];
            }
        }
    }

    public bool Take(char wanted)
    {
        bool found = Peek() == wanted;
        if (found)
        {
            Read(1);
        }

        return found;
    }

    /// <param name="length">The number of characters.</param>
    /// <param name="isRemark">
    /// Whether they are only for people, so that a byte that could not be decoded is harmless.
    /// </param>
    public string Read(int length, bool isRemark = false)
    {
        string read = text.Substring(_at, length);
        if (!isRemark && read.Contains('\uFFFD'))
        {
            throw Place.Error("this is not UTF-8. Save the file as UTF-8, or name its encoding in the header.");
        }

        Move(length);
        LastEnd = Place;
        return read;
    }

    /// <summary>The characters up to white space, a comment or one of <paramref name="stops"/>; maybe none.</summary>
    public string ReadName(string stops)
    {
        Peek();
        ReadOnlySpan<char> rest = Rest;
        int length = 0;
        while (length < rest.Length && !char.IsWhiteSpace(rest[length]) && !stops.Contains(rest[length])
            && rest[length..] is not ['/', '/' or '*', ..])
        {
            length++;
        }

        return length == 0 ? "" : Read(length);
    }

    /// <summary>What stands between <paramref name="open"/>, which is next, and <paramref name="close"/>.</summary>
    public string ReadBetween(
        string open, string close, bool escapes = false, bool oneLine = false, bool isRemark = false)
    {
        ReadOnlySpan<char> rest = Rest;
        int end = open.Length;
        for (; end >= rest.Length || !rest[end..].StartsWith(close); end++)
        {
            if (end >= rest.Length || (oneLine && rest[end] == '\n'))
            {
                throw Place.Error($"this {open} is never closed with {close}.");
            }

            end += escapes && rest[end] == '\\' ? 1 : 0;
        }

        string inside = Read(end + close.Length, isRemark)[open.Length..end];
        return escapes && inside.Contains('\\') ? inside.Replace("\\" + close, close).Replace(@"\\", @"\") : inside;
    }

    public void EndStatement(string what)
    {
        if (!Take(';'))
        {
            throw MissingSemicolon(what);
        }
    }

    public HarkException MissingSemicolon(string what) => LastEnd.Error($"missing semicolon (\";\") after {what}.");

    public HarkException Expected(string what)
    {
        string found = Peek() == '\0' ? "the end of the grammar" : $"\"{Rest[0]}\"";
        return Place.Error($"expected {what}, but found {found}.");
    }

    private void Move(int length)
    {
        ReadOnlySpan<char> passed = Rest[..length];
        if (passed.LastIndexOf('\n') is >= 0 and int last)
        {
            _line += passed.Count('\n');
            _lineStart = _at + last + 1;
        }

        _at += length;
    }
}
