namespace Hark.Phonetics.Rewriting;

/// <summary>
/// Numbers a language's letters and phones. The letter "c" and the phone c are different symbols. Safe to share
/// between threads: rule files add to it as they are loaded.
/// </summary>
internal sealed class SymbolTable
{
    public const int Capacity = 2048;
    public const short Edge = 0;
    public const short Pause = 1;

    private readonly string[] _names = new string[Capacity];
    private readonly Dictionary<char, short> _letters = [];
    private readonly Dictionary<string, short> _phones = [];
    private short _count = Pause + 1;

    public SymbolTable(string letters)
    {
        (_names[Edge], _names[Pause]) = ("#", ",");
        foreach (char letter in letters.Distinct())
        {
            _letters[letter] = Add(letter.ToString());
        }
    }

    public string this[short symbol] => _names[symbol];

    public bool IsLetter(short symbol) => symbol > Pause && symbol <= Pause + _letters.Count;

    public bool TryLetter(char letter, out short symbol) => _letters.TryGetValue(letter, out symbol);

    /// <summary>The number of a phone, which is added if it is new.</summary>
    public short Phone(string name)
    {
        lock (_phones)
        {
            return _phones.TryGetValue(name, out short symbol) ? symbol : _phones[name] = Add(name);
        }
    }

    private short Add(string name)
    {
        if (_count == Capacity)
        {
            throw new HarkException(null, $"a language may have at most {Capacity} letters and phones.");
        }

        _names[_count] = name;
        return _count++;
    }
}
