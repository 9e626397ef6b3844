namespace Hark.Core.Confidence;

/// <summary>
/// What the <see cref="Verifier"/> measures about a word. Costs are in nats, and each is of order one.
/// </summary>
internal enum WordFeature
{
    /// <summary>Its cost for each frame, above that of the background's best state.</summary>
    Misfit,

    /// <summary>The same for its worst phone.</summary>
    WorstMisfit,

    /// <summary>The most that a run of its phones costs above the background.</summary>
    Excess,

    /// <summary>The lead of the best other word of the lexicon.</summary>
    RivalWord,

    /// <summary>The lead of a free run of phones.</summary>
    RivalPhones,

    /// <summary>The speech network's cost for a phone where it is clearest, averaged over the phones.</summary>
    Doubt,

    /// <summary>The same for the worst phone.</summary>
    WorstDoubt,

    /// <summary>The network's cost for each frame, above that of its best phone.</summary>
    BehindBestPhone,

    /// <summary>The network's cost for its own best phone, which is high when the audio is unclear.</summary>
    Haze,

    /// <summary>One over the root of the number of phones: few phones match by chance.</summary>
    Brevity,

    /// <summary>ln of the frames in a phone.</summary>
    Pace,

    /// <summary>The same for the longest phone, which may have swallowed another word.</summary>
    Longest,

    /// <summary>The share of phones that last no longer than they must.</summary>
    Squeezed,

    /// <summary>The mean probability that its frames are not the speaker's speech.</summary>
    Silence,

    /// <summary>ln of its amplitude against the sentence's.</summary>
    Level,

    /// <summary>How nearly a sentence with another meaning, and another word here, fits as well.</summary>
    Rivalry,

    // The whole sentence tells a wrong word from a strong accent or a bad room, in which every word fits poorly.
    SentenceMisfit,
    SentenceHaze,
    SentenceBrevity,
    SentencePace,

    /// <summary>ln of the amplitude of what is not the speaker, against the sentence's.</summary>
    Backdrop,

    /// <summary>Its cost as a rival. A common word is often mumbled.</summary>
    Rarity,

    /// <summary>1 when it has a weak form.</summary>
    Weak,

    // 1 when a pause stands on that side of it.
    PauseBefore,
    PauseAfter,

    /// <summary>The inverse hyperbolic sine of the misfit of all its frames.</summary>
    TotalMisfit,

    /// <summary>The mean of its phones' misfits, in which a wrong phone counts in full though it is squeezed.</summary>
    PhoneMisfit,

    /// <summary>The sum of those that are above zero, so that good phones do not make up for wrong ones.</summary>
    SummedMisfit,

    // Those of its first phone and its last, which blend with the words beside it.
    FirstMisfit,
    LastMisfit,

    /// <summary>About how many of its phones were never the network's best.</summary>
    Missed,

    // For each phone of the other words: how clearly this speaker is heard, whatever this word was.
    OthersMisfit,
    OthersDoubt,

    Count,
}

/// <summary>What the <see cref="Verifier"/> measures about a sentence.</summary>
internal enum SentenceFeature
{
    /// <summary>The log odds of its least sure meaningful word.</summary>
    LeastWord,

    /// <summary>ln(1 + the sum of -ln p over its meaningful words).</summary>
    AllWords,

    /// <summary>The worst <see cref="WordFeature.Excess"/> of its other words, which must not soak up speech.</summary>
    MinorExcess,

    Misfit,
    Haze,
    Brevity,
    Rivalry,

    Backdrop,
    Pace,

    /// <summary>ln(1 + tenths of a second of its longest pause).</summary>
    LongestPause,

    // Speech that no word accounts for, as UnexplainedSpeech sums it: by where it is, and by how surely and how loudly
    // it is speech.
    SureApart,
    LoudApart,
    AsLoudApart,
    SureBefore,
    LoudBefore,
    AsLoudBefore,
    SureAttached,
    LoudAttached,
    AsLoudAttached,
    SureInside,
    LoudInside,
    AsLoudInside,
    SureAfter,
    LoudAfter,
    AsLoudAfter,

    Count,
}
