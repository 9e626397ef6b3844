using Hark.IO.Text;
using Hark.Phonetics.Words;

namespace Hark.Training.Units;

/// <summary>Maps that let several phones share a unit.</summary>
internal static class PhoneMaps
{
    public const string Pooled = "pooled", Unsoftened = "unsoftened";

    private const int MaxBytes = 1 << 20;

    // The five classes of the thesis's table 5.22, which files h and j under vowels and r, l and v under plosives.
    // The phones after each bar are those of English, placed likewise.
    private static readonly (string Name, string Phones)[] Classes =
    [
        ("affricate", "c c2 dz dz2 | CH JH"),
        ("plosive", "k t r l p g d b v | K T R L P G D B V"),
        ("fricative", "s s2 z z2 f ch | S SH Z ZH F TH DH"),
        ("nasal", "n w m | N NG M"),
    ];

    /// <summary>A built-in map of these phones, or a file whose lines are a unit and then its phones.</summary>
    public static Dictionary<string, string> Open(string? nameOrPath, IEnumerable<string> phones) => nameOrPath switch
    {
        null => [],
        Pooled => phones.ToDictionary(phone => phone, ClassOf),
        Unsoftened =>
            phones.Where(phone => phone.Length > 1 && phone.Contains('\'')).ToDictionary(phone => phone, Hardened),
        _ => Parse(TextFile.Read(nameOrPath, maxBytes: MaxBytes), nameOrPath),
    };

    public static Dictionary<string, string> Parse(string text, string path)
    {
        var map = new Dictionary<string, string>();
        foreach ((string line, int number) in TextFile.Lines(text)
            .Where(line => !line.Text.TrimStart().StartsWith('#')))
        {
            string[] fields = Spelling.Compose(line).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (fields is not [var unit, _, ..])
            {
                throw new HarkException(path, "expected a unit and then its phones, such as \"nasal M N NG\".", number);
            }

            if (Array.Find(fields[1..], phone => !map.TryAdd(phone, unit) && map[phone] != unit) is { } twice)
            {
                throw new HarkException(path, $"the phone \"{twice}\" already belongs to \"{map[twice]}\".", number);
            }
        }

        return map.Count > 0 ? map : throw new HarkException(path, "the file maps no phones.");
    }

    private static string Hardened(string phone) => phone.Replace("'", "", StringComparison.Ordinal);

    private static string ClassOf(string phone) =>
        Array.Find(Classes, pool => pool.Phones.Split(' ').Contains(Hardened(phone).TrimEnd('1'))).Name ?? "vowel";
}
