using System.Text;
using Hark.IO.Text;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Rewriting;

/// <summary>
/// A text file of rules, entries or settings: one a line, with comments from "//" to the end of the line.
/// </summary>
internal sealed record DataFile(string Name, string Text)
{
    public const int MaxLines = 200_000;
    public const int MaxLineLength = 2_000;
    public const int MaxBytes = 8 << 20;

    public static DataFile Read(string path, Encoding? legacy = null) =>
        new(path, TextFile.Read(path, legacy, MaxBytes));

    /// <summary>
    /// Hands over each line that says something, and gives the place to any fault that is found in it.
    /// </summary>
    public void ForEachLine(Action<string, string> readLineAndComment)
    {
        foreach ((string line, int number) in TextFile.Lines(Spelling.Compose(Text)))
        {
            if (number > MaxLines || line.Length > MaxLineLength)
            {
                throw new HarkException(Name, $"the limit is {MaxLines} lines of {MaxLineLength} characters.", number);
            }

            string[] parts = line.Split("//", 2, StringSplitOptions.TrimEntries);
            try
            {
                if (parts[0].Length > 0)
                {
                    readLineAndComment(parts[0], parts.Length > 1 ? parts[1] : "");
                }
            }
            catch (HarkException e) when (e.File is null)
            {
                throw new HarkException(Name, e.Cause, number);
            }
        }
    }

    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A fault on the line being read.</summary>
    public static HarkException Fault(string cause) => new(null, cause);
}
