namespace Hark.Tests.Grammars;

public class LanguageTests
{
    [Fact]
    public void The_graph_and_the_matcher_accept_exactly_what_a_naive_interpreter_does()
    {
        int compared = 0;
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new RandomGrammar(seed);
            if (random.Sentences.All(sentence => sentence == ""))
            {
                continue;
            }

            string text = (seed % 4) switch { 0 => random.Abnf, 1 => random.Xml, _ => random.Jsgf };
            Grammar grammar = Grammar.Parse(text);
            var walk = new GraphWalk(grammar.Graph);
            Assert.True(walk.IsTrim(), text);
            foreach (string letters in RandomGrammar.AllSentences)
            {
                string sentence = string.Join(' ', letters.ToCharArray());
                bool expected = random.Sentences.Contains(letters);
                if (walk.Accepts(sentence) != expected || grammar.Match(sentence)?.Text != (expected ? sentence : null))
                {
                    Assert.Fail(
                        $"Seed {seed}: \"{sentence}\" should be {expected}, graph {walk.Accepts(sentence)}:\n{text}");
                }
            }

            compared++;
        }

        Assert.InRange(compared, 80, 120);
    }
}
