using Hark.Phonetics.English;

namespace Hark.Tests.Grammars;

public class NumberRangeTests
{
    [Theory]
    [InlineData("zero", 0)]
    [InlineData("three hundred and five", 305)]
    [InlineData("a hundred", 100)]
    [InlineData("two point five", 2.5)]
    [InlineData("minus four", -4)]
    [InlineData("minus two thousand and one point five", -2001.5)]
    [InlineData("nine thousand nine hundred ninety nine", 9999)]
    public void Ranges_come_back_as_numbers(string words, double value) =>
        Assert.Equal(value, Range(-3000, 9999, 0.5m).Match(words)!.Slots["n"]);

    [Fact]
    public void Random_ranges_take_their_own_numbers_and_no_others()
    {
        var random = new Random(5);
        decimal[] steps = [1, 1, 3, 7, 25, 0.5m, 1000, 12345];
        for (int round = 0; round < 24; round++)
        {
            decimal step = steps[round % steps.Length];
            int count = (int)Math.Pow(10, 6 * random.NextDouble());
            decimal from = random.Next(-count, count) * step + random.Next(3), to = from + (count * step);
            Grammar grammar = Range(from, to, step);
            var walk = new GraphWalk(grammar.Graph);
            for (int i = 0; i < 30; i++)
            {
                decimal number =
                    from + (step * (i switch { 0 => -1, 1 => 0, 2 => count, 3 => count + 1, _ => random.Next(count) }));
                number += i > 20 ? 1 : 0;
                bool inside = number >= from && number <= to && (number - from) % step == 0;
                string words = NumberWords.Readings(number)[0];
                Assert.Equal(inside ? (double)number : null, grammar.Match(words)?.Slots["n"]);
                Assert.Equal(inside, walk.Accepts(words));
            }
        }
    }

    [Fact]
    public void A_billion_numbers_take_about_a_thousand_arcs()
    {
        Grammar grammar = Range(0, 999_999_999, 1);
        grammar.Means("twelve million three thousand and forty", "I (n=12003040)");
        Assert.InRange(grammar.Graph.Arcs.Count, 1, 2000);
    }

    private static Grammar Range(decimal from, decimal to, decimal step) =>
        new GrammarBuilder().Add("I", Phrase.Range(from, to, step).AsSlot("n")).Build();
}
