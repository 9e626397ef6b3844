namespace Hark;

/// <summary>Input that Hark cannot use. The message is one line that names the file, the place and the cause.</summary>
public sealed class HarkException : Exception
{
    internal HarkException(string? file, string cause, int line = 0, int column = 0)
        : base(Place(file, line, column) + cause)
    {
        File = file;
        Cause = cause;
        Line = line;
        Column = column;
    }

    /// <summary>The file at fault, or null when the input did not come from one.</summary>
    public string? File { get; }

    /// <summary>The line, from 1, or 0 when the fault has none.</summary>
    public int Line { get; }

    /// <summary>The column, from 1, or 0 when the fault has none.</summary>
    public int Column { get; }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }

    private static string Place(string? file, int line, int column) => (file, line, column) switch
    {
        (null, 0, _) => "",
        (_, 0, _) => $"{file}: ",
        (_, _, 0) => $"{file ?? "text"}:{line}: ",
        _ => $"{file ?? "text"}:{line}:{column}: ",
    };
}
