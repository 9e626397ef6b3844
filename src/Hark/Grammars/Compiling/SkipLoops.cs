using Hark.Core.Search;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Compiling;

/// <summary>Lets skip words, such as "please", be said between any two words.</summary>
internal static class SkipLoops
{
    private const int MaxArcs = 20_000;

    // Without a cost, a short word that fits everywhere would be heard in every noise.
    private const float Cost = 2;

    public static void Add(
        Automaton automaton, IReadOnlyList<Word[]> skips, GraphCompiler compiler, List<Warning> warnings)
    {
        int states = automaton.FinalCosts.Count;
        long arcsPerState = skips.Sum(skip => (long)skip.Length);
        if (states * arcsPerState <= MaxArcs)
        {
            for (int state = 0; state < states; state++)
            {
                AddLoops(state);
            }

            return;
        }

        warnings.Add(new Warning(
            skips[0][0].Place,
            "the grammar is too large to listen for skip_words everywhere: they are heard only before and after " +
            "a sentence."));
        int end = automaton.AddState(finalCost: 0);
        for (int state = 0; state < states; state++)
        {
            if (float.IsFinite(automaton.FinalCosts[state]))
            {
                automaton.Arcs.Add(new WordArc(state, end, WordArc.Empty, automaton.FinalCosts[state]));
            }
        }

        AddLoops(0);
        AddLoops(end);

        void AddLoops(int state)
        {
            foreach (Word[] skip in skips)
            {
                for (int i = 0, from = state; i < skip.Length; i++)
                {
                    int to = i == skip.Length - 1 ? state : automaton.AddState();
                    automaton.Arcs.Add(new WordArc(from, to, compiler.Label(skip[i]), i == 0 ? Cost : 0));
                    from = to;
                }
            }

            compiler.CheckSize(automaton.Arcs.Count);
        }
    }
}
