using Hark.Core.Features;
using Hark.Training.Models;

namespace Hark.Training.Import.Htk;

/// <summary>A Gaussian in a mixture.</summary>
internal readonly record struct Component(float Weight, Gaussian Gaussian);

/// <summary>An emitting state: a mixture for each stream. States that are tied are the same object.</summary>
internal sealed class HtkState(Component[][] streams)
{
    public Component[][] Streams => streams;
}

/// <summary>One HMM. Its transitions include HTK's two states that emit nothing, the first and the last.</summary>
internal sealed record Hmm(HtkState[] States, float[,] Transitions)
{
    /// <summary>Whether it can be passed through in no time, as the short pause usually can.</summary>
    public bool IsTee => Transitions[0, States.Length + 1] > 0;
}

/// <summary>What a model's files define, with every macro resolved.</summary>
internal sealed class HmmDefinitions
{
    public HtkKind? Kind { get; set; }

    /// <summary>The width of each stream; empty until the options give it.</summary>
    public int[] StreamWidths { get; set; } = [];

    public OrderedDictionary<string, Hmm> Hmms { get; } = [];
}
