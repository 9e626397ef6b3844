namespace Hark.Training.Units;

/// <summary>What gets an HMM.</summary>
internal enum UnitKind
{
    Word,
    Syllable,
    Phone,
    Triphone,
    ContextSyllable,
}

/// <summary>Which units to train, and how words are spelt in them. The thesis's names are in brackets.</summary>
internal sealed record UnitOptions(UnitKind Kind)
{
    /// <summary>The kinds as the command line spells them, in the order of <see cref="UnitKind"/>.</summary>
    public static string[] KindNames { get; } = ["word", "syllable", "phone", "triphone", "context-syllable"];

    public string? Language { get; init; }

    public string? Alphabet { get; init; }

    public string? DictionaryPath { get; init; }

    /// <summary>"pooled" [H_1_K], "unsoftened" [H_1_M] or a file.</summary>
    public string? PhoneMap { get; init; }

    /// <summary>A unit with fewer examples is skipped, unless no unit has as many.</summary>
    public int LeastExamples { get; init; } = 3;

    /// <summary>The states of every whole word; null to go by its length.</summary>
    public int? WordStates { get; init; }

    /// <summary>Count syllables in the lexicon [H_1] instead of the transcripts [H_2].</summary>
    public bool CountsInLexicon { get; init; }

    /// <summary>The least count of a syllable that is kept; null for 10 in transcripts and 2 in a lexicon.</summary>
    public int? SyllableThreshold { get; init; }

    public int MaxSyllables { get; init; } = 320;

    /// <summary>Rewrite rare syllables as kept ones and phones [SP] instead of phones alone [P].</summary>
    public bool PseudoSyllables { get; init; } = true;

    /// <summary>The names of syllables not to keep, with spaces between them.</summary>
    public string WithoutSyllables { get; init; } = "";

    public bool HasSyllables => Kind is UnitKind.Syllable or UnitKind.ContextSyllable;

    public bool HasContexts => Kind is UnitKind.Triphone or UnitKind.ContextSyllable;
}
