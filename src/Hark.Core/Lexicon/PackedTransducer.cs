using System.Numerics;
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
//   packed  for each letter, its first shared output
//   packed  for each shared output, the bit at which it starts
//   packed  for each state, the bit at which it starts
//   u8[]    bits: the shared outputs, then the states
//
// An output is its length (Golomb order 2) and its symbols, all of one width: 0 starts an alternative ending, and i is
// phone i - 1. A state is its arc count (order 2) and its arcs by rising letter. An arc is the count of letters skipped
// since the last arc; its target, unless the letter is 0; and n for its letter's shared output n - 1, or else 0 and an
// output of its own. States and shared outputs are numbered by falling use, so that their codes are short.

/// <summary>A lexicon's transducer, read in place. Immutable; a lookup allocates nothing.</summary>
internal sealed class PackedTransducer
{
    public const string Tag = "LEXT";

    /// <summary>The input letter on the arc that makes a state final.</summary>
    public const int EndOfWord = 0;

    /// <summary>The output symbol before each ending of a word that has several pronunciations.</summary>
    public const int Alternative = 0;

    /// <summary>What a lookup returns in place of a count: there is no such path, or its symbols do not fit.</summary>
    public const int Refused = -1, TooLong = -2;

    public const int LengthOrder = 2, OwnOutput = 0, MaxOrder = 24;

    private readonly Table<char> _alphabet;
    private readonly int _letterOrder, _outputOrder, _targetOrder, _symbolWidth;
    private readonly PackedInts _firstOutputs, _outputBits, _stateBits;
    private readonly Table<byte> _bits;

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
        _outputBits = new PackedInts(section);
        _stateBits = new PackedInts(section);
        _bits = section.Table<byte>();
        _symbolWidth = SymbolWidth(Phones.Count);
        section.Require(Start < StateCount, "the start state does not exist");
        section.Require(_alphabet.Length <= char.MaxValue, "the alphabet is too large");
    }

    public int WordCount { get; }

    public int StateCount => _stateBits.Length;

    public int ArcCount { get; }

    public int Start { get; }

    public ReadOnlySpan<char> Alphabet => _alphabet.Span;

    public IReadOnlyList<string> Phones { get; }

    public static int SymbolWidth(int phoneCount) => BitOperations.Log2((uint)phoneCount) + 1;

    /// <summary>
    /// Writes the word's output symbols and returns their count, <see cref="Refused"/> or <see cref="TooLong"/>.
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
            int written = unknown ? Refused : Step(ref state, letter, symbols[length..]);
            if (written < 0)
            {
                return written;
            }

            length += written;
        }

        return length;
    }

    /// <summary>Follows one arc, and returns what <see cref="Transduce"/> does.</summary>
    public int Step(ref int state, int letter, Span<int> symbols)
    {
        var bits = new BitReader(_bits.Span, _stateBits[state]);
        long current = -1;
        for (int left = bits.Golomb(LengthOrder); left > 0 && current < letter; left--)
        {
            current += bits.Golomb(_letterOrder) + 1L;
            int target = current == EndOfWord ? state : bits.Golomb(_targetOrder);
            int output = bits.Golomb(_outputOrder);
            if (current == letter)
            {
                state = target;
                return ReadOutput(
                    output == OwnOutput ? bits : new(_bits.Span, _outputBits[_firstOutputs[letter] + output - 1]),
                    symbols);
            }

            if (output == OwnOutput)
            {
                bits.Skip((long)bits.Golomb(LengthOrder) * _symbolWidth);
            }
        }

        return Refused;
    }

    private int ReadOutput(BitReader bits, Span<int> symbols)
    {
        int length = bits.Golomb(LengthOrder);
        if (length > symbols.Length)
        {
            return TooLong;
        }

        foreach (ref int symbol in symbols[..length])
        {
            symbol = bits.Fixed(_symbolWidth);
        }

        return symbols[..length].ContainsAnyExceptInRange(0, Phones.Count) ? Refused : length;
    }
}
