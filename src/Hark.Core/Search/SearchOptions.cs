using Hark.Core.Storage;

namespace Hark.Core.Search;

/// <summary>How widely to search and what to charge, in nats. Each model carries the settings that suit it.</summary>
internal sealed record SearchOptions
{
    public const string Tag = "SRCH";
    public const int TokenLimit = 1 << 20;

    /// <summary>As a <see cref="NoisePenalty"/>, it leaves the noises out of the graph.</summary>
    public const float NoNoise = 200;

    /// <summary>Tokens this far behind the best are dropped.</summary>
    public float Beam { get; init; } = 140;

    /// <summary>When more tokens than this are within the beam, it narrows.</summary>
    public int MaxTokens { get; init; } = 2000;

    /// <summary>Gaussians are scored on one frame in this many; the others reuse its costs.</summary>
    public int FrameStride { get; init; } = 2;

    /// <summary>Multiplies the weights of a grammar or a language model.</summary>
    public float LanguageWeight { get; init; } = 6.5f;

    public float WordPenalty { get; init; } = 8;

    public float PhonePenalty { get; init; }

    /// <summary>For a pause between words.</summary>
    public float SilencePenalty { get; init; } = 5;

    /// <summary>For a breath, a click or another filler.</summary>
    public float NoisePenalty { get; init; } = 20;

    /// <summary>For each phone of speech that a grammar allows but does not report.</summary>
    public float GarbagePenalty { get; init; } = 12;

    /// <summary>
    /// Multiplies the speech network's phone costs, which are added to the Gaussians' in every frame.
    /// </summary>
    public float NetworkWeight { get; init; } = 0.3f;

    /// <summary>How many of the model's last states make up the <see cref="Background"/>; zero for none.</summary>
    public int BackgroundStates { get; init; }

    /// <summary>
    /// For each frame of speech that is left to the background. Words that fit worse than that are not taken up.
    /// </summary>
    public float TalkPenalty { get; init; }

    /// <summary>What the search pays for one of the speech network's phone costs.</summary>
    public int WeighNetwork(byte cost) => (cost * (int)(NetworkWeight * 256)) >> 8;

    public static SearchOptions Read(SectionReader section) => new()
    {
        Beam = section.Float(1, 2000),
        MaxTokens = section.Int(1, TokenLimit),
        FrameStride = section.Int(1, 4),
        LanguageWeight = section.Float(0, 100),
        WordPenalty = section.Float(-200, 200),
        PhonePenalty = section.Float(-200, 200),
        SilencePenalty = section.Float(0, 200),
        NoisePenalty = section.Float(0, NoNoise),
        GarbagePenalty = section.Float(0, 200),
        NetworkWeight = section.Float(0, 20),
        BackgroundStates = section.AtEnd ? 0 : section.Int(0, ushort.MaxValue),
        TalkPenalty = section.AtEnd ? 0 : section.Float(-20, 20),
    };

    public ReadOnlyMemory<byte> Write()
    {
        SectionWriter section = new SectionWriter()
            .Float(Beam).Int(MaxTokens).Int(FrameStride).Float(LanguageWeight)
            .Float(WordPenalty).Float(PhonePenalty).Float(SilencePenalty).Float(NoisePenalty).Float(GarbagePenalty)
            .Float(NetworkWeight);
        return (BackgroundStates > 0 ? section.Int(BackgroundStates).Float(TalkPenalty) : section).Bytes;
    }
}
