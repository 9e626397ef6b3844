using Hark.Grammars.Syntax;
using Hark.IO.Text;
using Hark.Phonetics.Lexicons;

namespace Hark.Training.Import.Htk;

/// <summary>Reads the dictionary of an HTK model, as HTK or Julius writes it.</summary>
internal static class HtkDictionary
{
    // Each optional phone doubles a word's pronunciations.
    private const int MaxOptionalPhones = 4;

    public static List<DictionaryEntry> Read(string path, HtkModel model)
    {
        Dictionary<string, string> standIns = StressStandIns(model.Names.Names);
        string[] allowed = [.. model.Names.Names.Union(standIns.Keys).Union(["sp"])];
        HashSet<string> tees = [.. model.Names.Names.Where(model.Names.IsTee)];
        var entries = new List<DictionaryEntry>();
        var warned = new HashSet<string>();
        foreach (DictionaryEntry entry in DictionaryReader.Parse(WithoutCategories(TextFile.Read(path)), path, allowed))
        {
            foreach (string phone in entry.Phones.Where(standIns.ContainsKey).Where(warned.Add))
            {
                model.Warnings.Add(
                    $"{path}:{entry.Line}: the model has no phone {phone}, so {standIns[phone]} stands in for it.");
            }

            // The search allows pauses around every word, so entries such as "SENT-END [] sil" come to nothing.
            string[] phones = [.. entry.Phones.Where(phone => !model.IsPause(phone))
                .Select(phone => standIns.GetValueOrDefault(phone, phone))];
            entries.AddRange(
                WithAndWithout(phones, tees).Where(way => way.Length > 0).Select(way => entry with { Phones = way }));
        }

        return entries.Count > 0 ? entries : throw new HarkException(path, "the dictionary has no words.");
    }

    // Julius starts each line with the number of the word's category: "10 [FIVE] f ay v".
    private static string WithoutCategories(string text)
    {
        static string[]? Fields(string line) =>
            Words.Split(line) is [var category, ['[', _, .., ']'] word, .. var phones]
                && category.All(char.IsAsciiDigit)
                ? [word[1..^1], .. phones]
                : null;

        return TextFile.Lines(text).All(line => Fields(line.Text) is not null)
            ? string.Join('\n', text.Split('\n').Select(line => string.Join(' ', Fields(line) ?? [])))
            : text;
    }

    // A model may lack a vowel under one stress that was too rare to train, such as OY0.
    private static Dictionary<string, string> StressStandIns(IReadOnlyList<string> phones)
    {
        var standIns = new Dictionary<string, string>();
        foreach (string phone in phones.Where(phone => phone is [_, .., >= '0' and <= '2'])
            .OrderByDescending(phone => phone[^1]))
        {
            foreach (string other in "012".Select(stress => phone[..^1] + stress).Except(phones))
            {
                standIns.TryAdd(other, phone);
            }
        }

        return standIns;
    }

    private static List<string[]> WithAndWithout(string[] phones, HashSet<string> optional)
    {
        List<string[]> ways = [phones];
        foreach (int at in Enumerable.Range(0, phones.Length).Where(at => optional.Contains(phones[at]))
            .Take(MaxOptionalPhones).Reverse())
        {
            ways.AddRange(ways.ConvertAll(way => (string[])[.. way[..at], .. way[(at + 1)..]]));
        }

        return ways;
    }
}
