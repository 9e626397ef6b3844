using Hark.Core.Storage;

namespace Hark.Core.Lexicon;

// A deterministic transducer from letters to phones. Letter 0 is the end of the word; letter i is alphabet[i - 1].
//
//   int     words that were listed
//   int     arcs, not counting those on letter 0
//   int     start state
//   u16[]   alphabet: UTF-16 code units, commonest first
//   text[]  phone names
//   int[3]  Golomb orders of an arc's three numbers
//   packed  for each letter, its first output
//   packed  for each output and one more, its first symbol
//   packed  symbols: 0 starts an alternative ending, and i is phone i - 1
//   packed  for each state, the bit at which its arcs start
//   u8[]    arcs
//
// A state is its arc count (Golomb order 2) and its arcs by rising letter. An arc is the number of letters skipped since
// the last arc, its output among those of its letter, and, unless the letter is 0, its target. Outputs and states are
// numbered by falling use, so that their codes are short.

/// <summary>A lexicon's transducer, read in place. Immutable; a lookup allocates nothing.</summary>
internal sealed class PackedTransducer
{
    public const string Tag = "LEXT";

    /// <summary>The input letter on the arc that makes a state final.</summary>
    public const int EndOfWord = 0;

    /// <summary>The output symbol before each ending of a word that has several pronunciations.</summary>
    public const int Alternative = 0;

    public const int ArcCountOrder = 2, MaxOrder = 24;

    private readonly Table<char> _alphabet;
    private readonly int _letterOrder, _outputOrder, _targetOrder;
    private readonly PackedInts _firstOutputs, _firstSymbols, _symbols, _firstBits;
    private readonly Table<byte> _arcs;

    public PackedTransducer(SectionReader section)
    {
        WordCount = section.Int();
        ArcCount = section.Int();
        Start = section.Int();
        _alphabet = section.Table<char>();
        Phones = section.Texts();
        _letterOrder = section.Int(0, MaxOrder);
        _outputOrder = section.Int(0, MaxOrder);
        _targetOrder = section.Int(0, MaxOrder);
        _firstOutputs = new PackedInts(section);
        _firstSymbols = new PackedInts(section);
        _symbols = new PackedInts(section);
        _firstBits = new PackedInts(section);
        _arcs = section.Table<byte>();
        section.Require(Start < StateCount, "the start state does not exist");
        section.Require(_alphabet.Length <= char.MaxValue, "the alphabet is too large");
    }

    public int WordCount { get; }

    public int StateCount => _firstBits.Length;

    public int ArcCount { get; }

    public int Start { get; }

    public ReadOnlySpan<char> Alphabet => _alphabet.Span;

    public IReadOnlyList<string> Phones { get; }

    /// <summary>
    /// Writes the word's output symbols and returns their count, or -1 when the word is refused or they do not fit.
    /// With several pronunciations, the phones they share come first, then each ending after an
    /// <see cref="Alternative"/>.
    /// </summary>
    public int Transduce(ReadOnlySpan<char> word, Span<int> symbols)
    {
        int state = Start, length = 0;
        for (int i = 0; i <= word.Length; i++)
        {
            int letter = i < word.Length ? Alphabet.IndexOf(word[i]) + 1 : EndOfWord;
            bool unknown = i < word.Length && letter == EndOfWord;
            int written = unknown ? -1 : Step(ref state, letter, symbols[length..]);
            if (written < 0)
            {
                return -1;
            }

            length += written;
        }

        return length;
    }

    /// <summary>Follows one arc. Returns the count of symbols written, or -1 when the state has no such arc.</summary>
    public int Step(ref int state, int letter, Span<int> symbols)
    {
        var bits = new BitReader(_arcs.Span, _firstBits[state]);
        long current = -1;
        for (int left = bits.Golomb(ArcCountOrder); left > 0 && current < letter; left--)
        {
            current += bits.Golomb(_letterOrder) + 1L;
            int output = bits.Golomb(_outputOrder);
            int target = current == EndOfWord ? state : bits.Golomb(_targetOrder);
            if (current == letter)
            {
                state = target;
                return CopyOutput(_firstOutputs[letter] + output, symbols);
            }
        }

        return -1;
    }

    private int CopyOutput(int output, Span<int> symbols)
    {
        int first = _firstSymbols[output], length = _firstSymbols[output + 1] - first;
        if ((uint)length > symbols.Length)
        {
            return -1;
        }

        for (int i = 0; i < length; i++)
        {
            symbols[i] = _symbols[first + i];
            if (symbols[i] > Phones.Count)
            {
                return -1;
            }
        }

        return length;
    }
}
