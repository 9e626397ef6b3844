using Hark.Core.Numerics;
using Hark.Core.Storage;

namespace Hark.Core.Search;

/// <summary>
/// An HMM state, where a token spends frames, or a junction between words, which it only passes through.
/// </summary>
/// <param name="FirstArc">Its arcs run from here to the next node's first, cheapest first.</param>
/// <param name="State">The tied state, or <see cref="Junction"/> or <see cref="LastJunction"/>.</param>
/// <param name="Cost">
/// Of staying another frame; for a junction, of ending the sentence. May be <see cref="Cost.Never"/>.
/// </param>
/// <param name="Phone">The phone that the state belongs to.</param>
internal readonly record struct SearchNode(int FirstArc, int State, ushort Cost, ushort Phone)
{
    public const int Junction = -1;

    /// <summary>A junction after which no word can come.</summary>
    public const int LastJunction = -2;

    public bool IsJunction => State < 0;
}

/// <summary>
/// A way out of a node. A junction's arcs lead to HMM states, but in a long run of optional words one may lead on to
/// another junction, which holds the ways to skip further.
/// </summary>
/// <param name="Target">The node entered.</param>
/// <param name="Cost">Transitions, penalties and grammar weights, charged as early as they are certain.</param>
/// <param name="Label">
/// A word's index on the way into its last phone, where the word is first certain; or one of the constants.
/// </param>
internal readonly record struct Arc(int Target, int Cost, int Label)
{
    /// <summary>No phone starts here.</summary>
    public const int Within = -1;

    /// <summary>A phone starts that is not the last of its word.</summary>
    public const int Phone = -2;

    /// <summary>A pause or a noise starts.</summary>
    public const int Filler = -3;

    /// <summary>A phone of unreported speech starts.</summary>
    public const int Garbage = -4;
}

/// <summary>Everything that may be said, spelled out in HMM states. Immutable, and shared between decoders.</summary>
/// <param name="Nodes">
/// Node 0 is the junction where an utterance starts. The last only marks the end of the arcs.
/// </param>
/// <param name="Arcs">Grouped by the node that they leave.</param>
internal sealed record SearchGraph(Table<SearchNode> Nodes, Table<Arc> Arcs)
{
    /// <summary>Words from this one on, such as "please", do not make one sentence another.</summary>
    public int FirstAside { get; init; } = int.MaxValue;

    public int NodeCount => Nodes.Length - 1;

    /// <summary>Whether it allows speech that is not reported.</summary>
    public bool TakesGarbage()
    {
        foreach (Arc arc in Arcs.Span)
        {
            if (arc.Label == Arc.Garbage)
            {
                return true;
            }
        }

        return false;
    }

    public ReadOnlySpan<Arc> ArcsOf(int node) => Arcs.Span[Nodes[node].FirstArc..Nodes[node + 1].FirstArc];

    /// <summary>The junction that a junction leads on to, or null.</summary>
    public int? Onward(int node)
    {
        foreach (Arc arc in Nodes[node].IsJunction ? ArcsOf(node) : [])
        {
            if (arc.Label == Arc.Within)
            {
                return arc.Target;
            }
        }

        return null;
    }
}
