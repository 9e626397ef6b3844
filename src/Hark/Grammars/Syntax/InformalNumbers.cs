namespace Hark.Grammars.Syntax;

/// <summary>
/// The English readings of a range beside the formal ones: "twelve hundred", "four oh five", "twenty twenty three",
/// "two and a half" and "negative five". Hundreds that have the same rests share them.
/// </summary>
internal sealed class InformalNumbers(NumberRange range, NumberSpeller speller)
{
    // No fraction comes round again after more steps than this, unless the step is too fine to be said at all.
    private const int MaxPeriod = 1000;

    private static readonly (decimal Size, string After, string[] Alone)[] Fractions =
    [
        (0.5m, "and a half", ["a half", "one half"]),
        (0.25m, "and a quarter", ["a quarter", "one quarter"]),
        (0.75m, "and three quarters", ["three quarters"]),
    ];

    /// <summary>The readings of one run of sizes, with its sign.</summary>
    public IEnumerable<Node> Of(NumberRun run)
    {
        Node[] sizes = [.. InHundreds(run), .. WithFractions(run)];
        if (run.Sign > 0 || run.First > run.Last)
        {
            return sizes;
        }

        Node negative =
            Node.InOrder(Say("negative"), Node.OneOf([speller.Spell(run with { IsRest = true }), .. sizes]));
        return sizes is [] ? [negative] : [negative, Node.InOrder(Say("minus"), Node.OneOf(sizes))];
    }

    private IEnumerable<Node> InHundreds(NumberRun run)
    {
        var headsOfRest = new Dictionary<(NumberRun Below, bool SaysHundred), List<Node>>();
        for (decimal first = speller.AtOrAbove(100, run.First); first <= run.Last && first < 10_000;)
        {
            decimal count = decimal.Floor(first / 100), head = 100 * count, next = speller.AtOrAbove(head + 100, first);
            var rest =
                new NumberRun(first - head, Math.Min(run.Last, next - range.Step) - head, run.Sign, IsRest: true);
            var key = (rest, count > 10 && count % 10 != 0);
            headsOfRest.TryAdd(key, []);
            headsOfRest[key].Add(
                Say(NumberLanguage.English.Readings(count)[0], new Addend(head * run.Sign * range.Multiplier)));
            first = next;
        }

        foreach (((NumberRun rest, bool saysHundred), List<Node> heads) in headsOfRest)
        {
            NumberRun Part(decimal from, decimal below) => rest with
            {
                First = speller.AtOrAbove(from, rest.First),
                Last = Math.Min(rest.Last, speller.AtOrAbove(below, rest.First) - range.Step),
            };
            (NumberRun units, NumberRun tens) = (Part(1, 10), Part(10, 100));
            List<Node> tails = [];
            if (units.First <= units.Last)
            {
                tails.Add(Node.InOrder(Say("oh"), speller.Spell(units)));
            }

            if (tens.First <= tens.Last)
            {
                tails.Add(speller.Spell(tens));
            }

            if (saysHundred)
            {
                tails.Add(Node.InOrder(Say("hundred"), speller.AfterHead(rest)));
            }

            if (tails.Count > 0)
            {
                yield return Node.InOrder(new Choice([.. heads]), new Choice([.. tails]));
            }
        }
    }

    private IEnumerable<Node> WithFractions(NumberRun run)
    {
        bool isWhole = decimal.IsInteger(range.Step) && decimal.IsInteger(run.First);
        foreach ((decimal fraction, string after, string[] alone) in isWhole || run.First > run.Last ? [] : Fractions)
        {
            decimal[] firstTwo =
            [
                .. Enumerable.Range(0, 2 * MaxPeriod).Select(i => run.First + (i * range.Step))
                    .Where(size => size % 1 == fraction).Take(2),
            ];
            if (firstTwo is not [var first, var second] || first > run.Last)
            {
                continue;
            }

            var amount = new Addend(fraction * run.Sign * range.Multiplier);
            decimal period = second - first, last = run.Last - ((run.Last - first) % period);
            foreach (string words in first < 1 ? alone : [])
            {
                yield return Say(words, amount);
            }

            var wholes =
                new NumberRun((first < 1 ? second : first) - fraction, last - fraction, run.Sign, run.Sign < 0);
            yield return Node.InOrder(
                new NumberSpeller(range with { Step = period }, NumberLanguage.English).Spell(wholes),
                Say(after, amount));
        }
    }

    private Node Say(string words, params Node[] marks) =>
        Node.InOrder([.. Words.Split(words).Select(speller.WordFor), .. marks]);
}
