using Hark.Core.Search;

namespace Hark.Grammars.Compiling;

/// <summary>A <see cref="WordGraph"/> in the making. State 0 is the start.</summary>
internal sealed class Automaton
{
    public List<WordArc> Arcs { get; } = [];

    public List<float> FinalCosts { get; } = [];

    public int AddState(float finalCost = float.PositiveInfinity)
    {
        FinalCosts.Add(finalCost);
        return FinalCosts.Count - 1;
    }

    /// <summary>
    /// Adds a copy of <paramref name="part"/> that ends in <paramref name="next"/>; returns its start.
    /// </summary>
    public int Append(Automaton part, int next)
    {
        bool[] goesOn = new bool[part.FinalCosts.Count];
        foreach (WordArc arc in part.Arcs)
        {
            goesOn[arc.From] = true;
        }

        int[] copies = new int[goesOn.Length];
        for (int state = 0; state < copies.Length; state++)
        {
            float finalCost = part.FinalCosts[state];
            copies[state] = !goesOn[state] && finalCost == 0 ? next : AddState();
            if (copies[state] != next && float.IsFinite(finalCost))
            {
                Arcs.Add(new WordArc(copies[state], next, WordArc.Empty, finalCost));
            }
        }

        foreach (WordArc arc in part.Arcs)
        {
            Arcs.Add(arc with { From = copies[arc.From], To = copies[arc.To] });
        }

        return copies[0];
    }
}
