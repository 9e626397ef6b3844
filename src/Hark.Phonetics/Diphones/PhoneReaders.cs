using System.Collections.Concurrent;
using Hark.Phonetics.Rewriting;
using Hark.Phonetics.Words;

namespace Hark.Phonetics.Diphones;

/// <summary>
/// Gives the most usual phones of each stretch between the pauses of a text. What is wrong with a word that cannot be
/// read goes to <paramref name="skip"/>, and the word counts as a pause.
/// </summary>
internal delegate IEnumerable<IReadOnlyList<string>> PhoneReader(string text, Action<string> skip);

/// <summary>The readers for text that no rules pronounce.</summary>
internal static class PhoneReaders
{
    private static readonly char[] Pauses = [.. ".,;:!?…–—()[]{}\n"];

    /// <summary>For text that is already phones with spaces between them. A line ends with a pause.</summary>
    public static PhoneReader Transcribed { get; } = (text, _) => text.Split('\n').Select(DataFile.Words);

    public static PhoneReader Over(IPronouncer pronouncer)
    {
        var known = new ConcurrentDictionary<string, IReadOnlyList<string>?>();
        return (text, skip) => text.Split(Pauses).Select(clause => (IReadOnlyList<string>)
        [
            .. DataFile.Words(clause).Select(word => word.Trim('"', '“', '”', '-')).Where(word => word.Length > 0)
                .SelectMany(word => known.GetOrAdd(word, Pronounce) ?? Skip(word, skip)),
        ]);

        IReadOnlyList<string>? Pronounce(string word) =>
            pronouncer.Pronounce(word) is [var best, ..] ? best.Phones : null;

        static string[] Skip(string word, Action<string> skip)
        {
            skip($"\"{word}\" has no pronunciation.");
            return [PhonemeSet.PauseName];
        }
    }
}
