namespace Hark.Grammars.Syntax;

/// <summary>Why a recognizer listens for a word.</summary>
internal enum WordRole
{
    /// <summary>It is in the grammar's sentences.</summary>
    Own,

    /// <summary>The grammar lets it come between any two words, and has no other use for it.</summary>
    Skip,

    /// <summary>It may come before or after a sentence, and is left out of the result.</summary>
    Courtesy,

    /// <summary>
    /// It is only listened for so that courtesy cannot take its place. A sentence with it is rejected.
    /// </summary>
    Veto,
}
