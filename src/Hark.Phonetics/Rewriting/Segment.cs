namespace Hark.Phonetics.Rewriting;

/// <summary>What is known about the gap before a segment. Rules look through marks unless they name them.</summary>
[Flags]
internal enum Marks : ushort
{
    None = 0,
    Prefix = 1 << 0,
    Suffix = 1 << 1,
    Compound = 1 << 2,
    SyllableBreak = 1 << 3,

    /// <summary>The segment before the gap is exempt from a rule of the language, such as softening.</summary>
    Exempt = 1 << 4,

    /// <summary>On the edge after each word of a sentence that ends in an exclamation mark.</summary>
    Exclaimed = 1 << 5,

    // The stress accents of the letter before the gap.
    Grave = 1 << 6,
    Acute = 1 << 7,
    Tilde = 1 << 8,

    /// <summary>An exception has dealt with this segment, so no later exception may.</summary>
    Settled = 1 << 9,
}

/// <summary>A letter, a phone, a word edge or a pause.</summary>
/// <param name="Symbol">Its number in the language's <see cref="SymbolTable"/>.</param>
/// <param name="Marks">The marks between it and the segment before it.</param>
/// <param name="Origin">The index of the segment that it came from, before any rule ran.</param>
internal readonly record struct Segment(short Symbol, Marks Marks, int Origin);
