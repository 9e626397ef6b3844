namespace Hark.Grammars.Syntax;

/// <summary>Sizes from First to Last. A rest follows a larger part, which has said the sign.</summary>
internal sealed record NumberRun(decimal First, decimal Last, int Sign, bool IsRest);

/// <summary>
/// Short runs are listed. A long one is cut at its thousands, millions or billions, and the blocks that hold the
/// same rests share them, so zero to a billion takes three lists of a thousand.
/// </summary>
internal sealed class NumberSpeller(NumberRange range, NumberLanguage language)
{
    private const int MaxListed = 1_100;
    private const int MaxSpelt = 40_000;

    private readonly Dictionary<NumberRun, Node> _runs = [];
    private readonly Dictionary<string, Word> _words = [];
    private int _spelt;

    /// <summary>The sizes of the numbers from zero up, and of those below it.</summary>
    public NumberRun[] BySign(decimal first, decimal last)
    {
        decimal firstPositive = AtOrAbove(0, first);
        return
        [
            new(firstPositive, last, Sign: 1, IsRest: false),
            new(-Math.Min(last, firstPositive - range.Step), -first, Sign: -1, IsRest: false),
        ];
    }

    public decimal AtOrAbove(decimal bound, decimal first) =>
        first >= bound ? first : first + (decimal.Ceiling((bound - first) / range.Step) * range.Step);

    public Node Spell(NumberRun run)
    {
        if (!_runs.TryGetValue(run, out Node? node))
        {
            bool isShort = run.Last < 1000 || (run.Last - run.First) / range.Step < MaxListed;
            _runs[run] = node = new Choice([.. isShort ? List(run) : Blocks(run)]);
        }

        return node;
    }

    private IEnumerable<Node> List(NumberRun run)
    {
        for (decimal size = run.First; size <= run.Last; size += range.Step)
        {
            foreach (Node reading in Say(size, run))
            {
                yield return reading;
            }
        }
    }

    private IEnumerable<Node> Blocks(NumberRun run)
    {
        decimal scale = run.Last >= 1_000_000_000 ? 1_000_000_000 : run.Last >= 1_000_000 ? 1_000_000 : 1000;
        var headsOfRest = new Dictionary<NumberRun, List<Node>>();
        for (decimal first = run.First; first <= run.Last;)
        {
            decimal head = first - (first % scale);
            decimal next = AtOrAbove(head + scale, first);
            var rest =
                new NumberRun(first - head, Math.Min(run.Last, next - range.Step) - head, run.Sign, IsRest: true);
            if (head == 0)
            {
                yield return Spell(rest with { IsRest = run.IsRest });
            }
            else
            {
                headsOfRest.TryAdd(rest, []);
                headsOfRest[rest].AddRange(Say(head, run));
            }

            first = next;
        }

        foreach ((NumberRun rest, List<Node> heads) in headsOfRest)
        {
            yield return Node.InOrder(new Choice([.. heads]), AfterHead(rest));
        }
    }

    public Node AfterHead(NumberRun rest)
    {
        NumberRun said = rest.First == 0 ? rest with { First = range.Step } : rest;
        NumberRun small = said with { Last = Math.Min(said.Last, AtOrAbove(100, said.First) - range.Step) };
        return Node.OneOf(
            Spell(said),
            language.And is null ? Node.Void : Node.InOrder(WordFor(language.And), Spell(small)),
            rest.First == 0 ? Node.Null : Node.Void);
    }

    private IEnumerable<Node> Say(decimal size, NumberRun run)
    {
        if (++_spelt > MaxSpelt)
        {
            throw range.Place.Error(
                $"the range expands past the limit of {MaxSpelt} different numbers. Use a step that divides 1000.");
        }

        var amount = new Addend(size * run.Sign * range.Multiplier);
        return language.Readings(run.IsRest ? size : size * run.Sign).Select(Words.Split)
            .Where(words => !run.IsRest || words[0] != language.Article)
            .Select(words => Node.InOrder([.. words.Select(WordFor), amount]));
    }

    public Word WordFor(string text) =>
        _words.TryGetValue(text, out Word? word) ? word : _words[text] = new Word(text, range.Place);
}
