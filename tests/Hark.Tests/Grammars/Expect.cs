namespace Hark.Tests.Grammars;

internal static class Expect
{
    /// <summary>Checks typed text and the graph alike. A null meaning stands for a refusal.</summary>
    public static void Means(this Grammar grammar, string sentence, string? meaning)
    {
        Assert.Equal(meaning, grammar.Match(sentence)?.ToString());
        Assert.Equal(meaning, grammar.Match(sentence.Split(' '))?.ToString());
        Assert.Equal(meaning is not null, new GraphWalk(grammar.Graph).Accepts(sentence));
    }

    /// <summary>A grammar whose root is "main", with the rules on its second line.</summary>
    public static string SrgsXml(string rules) =>
        "<grammar xmlns='http://www.w3.org/2001/06/grammar' version='1.0' xml:lang='en' root='main'>\n"
        + $"{rules}</grammar>";

    public static void Fault(Func<Grammar> read, int line, int column, string cause)
    {
        HarkException fault = Assert.Throws<HarkException>(read);
        Assert.Contains(cause, fault.Cause);
        Assert.Equal((line, column), (fault.Line, fault.Column));
        Assert.DoesNotContain('\n', fault.Message);
    }
}
