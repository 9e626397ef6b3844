using Hark.Phonetics.Languages;
using Hark.Phonetics.Rewriting;

namespace Hark.Phonetics.Diphones;

/// <summary>
/// The classes of a <c>diphones.rules</c> file. A phoneme is in one of the first eight, and any of the rest.
/// </summary>
[Flags]
internal enum PhonemeClass
{
    None = 0,
    Vowel = 1 << 0,
    Glide = 1 << 1,
    Liquid = 1 << 2,
    VoicelessStop = 1 << 3,
    VoicedStop = 1 << 4,
    VoicedAffricate = 1 << 5,
    Fricative = 1 << 6,
    Other = 1 << 7,
    Soft = 1 << 8,
    Fragile = 1 << 9,
    Changing = 1 << 10,
}

/// <summary>
/// From the middle of one phoneme to the middle of the next, by their numbers in a <see cref="PhonemeSet"/>.
/// </summary>
internal readonly record struct Diphone(byte Left, byte Right)
{
    /// <summary>The diphones of a stretch of speech, with those from and to the pauses around it.</summary>
    public static IEnumerable<Diphone> Between(IEnumerable<byte> phonemes)
    {
        byte last = PhonemeSet.Pause;
        foreach (byte phoneme in phonemes.Append(PhonemeSet.Pause))
        {
            if (phoneme != PhonemeSet.Pause || last != PhonemeSet.Pause)
            {
                yield return new Diphone(last, phoneme);
            }

            last = phoneme;
        }
    }
}

/// <summary>The phonemes that diphones are made of, and what the paper's reductions need to know about each.</summary>
internal sealed class PhonemeSet
{
    public const string FileName = "diphones.rules";
    public const byte Pause = 0;
    public const string PauseName = "_";

    private const int MaxPhonemes = 255;

    private readonly List<(string Name, PhonemeClass Classes, short Likeness)> _phonemes =
        [(PauseName, PhonemeClass.None, -1)];
    private readonly Dictionary<string, byte> _numbers = new() { [PauseName] = Pause };

    private PhonemeSet(string name, Func<string, DataFile> open)
    {
        var symbols = new SymbolTable("");
        var rules = new RewriteRuleFile(name, open, symbols);
        foreach (PhonemeClass kind in Enum.GetValues<PhonemeClass>())
        {
            foreach (short symbol in rules.Class($"@{kind}"))
            {
                bool known = _numbers.TryGetValue(symbols[symbol], out byte number);
                if (known == kind <= PhonemeClass.Other || Count > MaxPhonemes)
                {
                    throw new HarkException(name, Count > MaxPhonemes
                        ? $"there may be at most {MaxPhonemes} phonemes."
                        : $"\"{symbols[symbol]}\" must be in exactly one of the classes from @Vowel to @Other.");
                }

                if (known)
                {
                    _phonemes[number] = _phonemes[number] with { Classes = _phonemes[number].Classes | kind };
                    continue;
                }

                Segment[] alike =
                    RewriteStep.Run(rules.Steps, [new Variant([new Segment(symbol, Marks.None, 0)])], 1)[0].Segments;
                _numbers[symbols[symbol]] = (byte)Count;
                _phonemes.Add((symbols[symbol], kind, alike is [var only] ? only.Symbol : symbol));
            }
        }

        if (Count == 1)
        {
            throw new HarkException(name, "no phonemes: define classes such as \"@Vowel = a e i o u\".");
        }
    }

    /// <summary>How many phonemes there are, the pause among them.</summary>
    public int Count => _phonemes.Count;

    public IEnumerable<byte> All => Enumerable.Range(0, Count).Select(number => (byte)number);

    public IEnumerable<Diphone> Pairs => All.SelectMany(left => All.Select(right => new Diphone(left, right)));

    /// <summary>The set of a language, or for null that of the English model.</summary>
    public static PhonemeSet Of(Language? language) => new(FileName, (language?.Files ?? new LanguageFiles("en")).Open);

    public static PhonemeSet Read(string path) => new(path, file => DataFile.Read(file));

    public string Name(byte phoneme) => _phonemes[phoneme].Name;

    public string Name(Diphone diphone) => $"{Name(diphone.Left)}-{Name(diphone.Right)}";

    public bool Has(string name) => _numbers.ContainsKey(name);

    public byte Number(string name) => _numbers.TryGetValue(name, out byte number)
        ? number
        : throw new HarkException(null, $"\"{name}\" is not one of the phonemes {string.Join(' ', _numbers.Keys)}.");

    public Diphone Parse(string diphone) => diphone.Split('-') is [var left, var right]
        ? new Diphone(Number(left), Number(right))
        : throw new HarkException(null, $"\"{diphone}\" is not a diphone: two phonemes with - between them.");

    public bool Is(byte phoneme, PhonemeClass any) => (_phonemes[phoneme].Classes & any) != 0;

    /// <summary>Whether two phonemes differ at most in something slight, such as stress or softness.</summary>
    public bool AreAlike(byte one, byte other) => _phonemes[one].Likeness == _phonemes[other].Likeness;
}
