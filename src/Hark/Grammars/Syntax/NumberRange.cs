namespace Hark.Grammars.Syntax;

/// <summary>The numbers From, From + Step, … up to To, each also with every one of the fractions added.</summary>
internal sealed record NumberRange(decimal From, decimal To, decimal Step, Place Place)
{
    private const decimal Bound = 1_000_000_000_000;

    public decimal[] Fractions { get; init; } = [0];

    /// <summary>Scales the value, but not what is said.</summary>
    public decimal Multiplier { get; init; } = 1;

    /// <summary>Whether typed text may have the number in digits.</summary>
    public bool Digits { get; init; } = true;

    /// <param name="language">Null for numbers that can only be typed.</param>
    public Node ToNode(NumberLanguage? language)
    {
        if (From > To || Step < 0.000001m)
        {
            throw Place.Error("a range needs \"from\" no greater than \"to\", and a step of 0.000001 or more.");
        }

        if (From <= -Bound || To >= Bound || Step >= Bound || Math.Abs(Multiplier) >= Bound)
        {
            throw Place.Error("a range's numbers must lie within the limit of a trillion either side of zero.");
        }

        var parts = new List<Node>();
        decimal last = To - ((To - From) % Step);
        var lexicon = language is null ? null : new Speller(this, language);
        foreach (decimal fraction in lexicon is null ? [] : Fractions)
        {
            parts.Add(lexicon!.Signed(From + fraction, last + fraction));
        }

        return new Number(Node.OneOf([.. parts]), typed => Digits && Contains(typed) ? typed * Multiplier : null);
    }

    private bool Contains(decimal number) => Math.Abs(number) < Bound
        && Fractions.Select(fraction => number - fraction).Any(n => n >= From && n <= To && (n - From) % Step == 0);

    /// <summary>
    /// Short runs are listed. A long one is cut at its thousands, millions or billions, and the blocks that hold the
    /// same rests share them, so zero to a billion takes three lists of a thousand.
    /// </summary>
    private sealed class Speller(NumberRange range, NumberLanguage language)
    {
        private const int MaxListed = 1_100;
        private const int MaxSpelt = 40_000;

        private readonly Dictionary<Run, Node> _runs = [];
        private readonly Dictionary<string, Word> _words = [];
        private int _spelt;

        public Node Signed(decimal first, decimal last)
        {
            decimal firstPositive = AtOrAbove(0, first);
            return Node.OneOf(
                Spell(new Run(firstPositive, last, Sign: 1, IsRest: false)),
                Spell(new Run(-Math.Min(last, firstPositive - range.Step), -first, Sign: -1, IsRest: false)));
        }

        private decimal AtOrAbove(decimal bound, decimal first) =>
            first >= bound ? first : first + (decimal.Ceiling((bound - first) / range.Step) * range.Step);

        private Node Spell(Run run)
        {
            if (!_runs.TryGetValue(run, out Node? node))
            {
                bool isShort = run.Last < 1000 || (run.Last - run.First) / range.Step < MaxListed;
                _runs[run] = node = new Choice([.. isShort ? List(run) : Blocks(run)]);
            }

            return node;
        }

        private IEnumerable<Node> List(Run run)
        {
            for (decimal size = run.First; size <= run.Last; size += range.Step)
            {
                foreach (Node reading in Say(size, run))
                {
                    yield return reading;
                }
            }
        }

        private IEnumerable<Node> Blocks(Run run)
        {
            decimal scale = run.Last >= 1_000_000_000 ? 1_000_000_000 : run.Last >= 1_000_000 ? 1_000_000 : 1000;
            var headsOfRest = new Dictionary<Run, List<Node>>();
            for (decimal first = run.First; first <= run.Last;)
            {
                decimal head = first - (first % scale);
                decimal next = AtOrAbove(head + scale, first);
                var rest = new Run(first - head, Math.Min(run.Last, next - range.Step) - head, run.Sign, IsRest: true);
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

            foreach ((Run rest, List<Node> heads) in headsOfRest)
            {
                yield return Node.InOrder(new Choice([.. heads]), AfterHead(rest));
            }
        }

        private Node AfterHead(Run rest)
        {
            Run said = rest.First == 0 ? rest with { First = range.Step } : rest;
            Run small = said with { Last = Math.Min(said.Last, AtOrAbove(100, said.First) - range.Step) };
            return Node.OneOf(
                Spell(said),
                language.And is null ? Node.Void : Node.InOrder(WordFor(language.And), Spell(small)),
                rest.First == 0 ? Node.Null : Node.Void);
        }

        private IEnumerable<Node> Say(decimal size, Run run)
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

        private Word WordFor(string text) =>
            _words.TryGetValue(text, out Word? word) ? word : _words[text] = new Word(text, range.Place);

        /// <summary>Sizes from First to Last. A rest follows a larger part, which has said the sign.</summary>
        private sealed record Run(decimal First, decimal Last, int Sign, bool IsRest);
    }
}
