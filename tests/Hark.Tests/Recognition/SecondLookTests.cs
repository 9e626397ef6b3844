using Hark.Core.Diagnostics;
using static Hark.Tests.Recognition.Speech;

namespace Hark.Tests.Recognition;

public class SecondLookTests
{
    [Fact]
    public void A_plain_command_is_searched_once() => Assert.Single(SearchesOf(LightsOn));

    [Fact]
    public void A_doubtful_one_is_searched_again_with_more_tokens()
    {
        List<int> tokens = SearchesOf("turn on the garage lights");

        Assert.Equal(2, tokens.Count);
        Assert.InRange(tokens[1], 1.2 * tokens[0], double.MaxValue);
    }

    // The tokens moved in each search of the sample that says LightsOn, under a grammar of one sentence.
    private static List<int> SearchesOf(string sentence)
    {
        var counter = new TokenCounter();
        Probe.Listener = counter;
        try
        {
            new Recognizer(Model.English, Grammar.Parse(sentence)).PushAll(Trimmed("lights-on"));
            return counter.Searches;
        }
        finally
        {
            Probe.Listener = null;
        }
    }

    private sealed class TokenCounter : IProbeListener
    {
        public List<int> Searches { get; } = [];

        public void Decoded(int frame, int tokens)
        {
            if (frame == 0)
            {
                Searches.Add(0);
            }

            Searches[^1] += tokens;
        }

        public void Enter(Stage stage)
        {
        }

        public void Leave()
        {
        }

        public void Scored(int gaussians)
        {
        }
    }
}
