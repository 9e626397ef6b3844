using Hark.Core.Search;
using Hark.Core.Storage;

namespace Hark.Tools.Tests;

public class LargeGrammarTests
{
    private static readonly string[] Fill = "red green blue big small old new warm cold quiet".Split(' ');

    [Fact]
    public void The_graph_of_a_run_of_optional_words_grows_in_proportion_to_it()
    {
        static int Arcs(int length) => Model.English.SpaceOf(WithRun(length)).SearchGraph.Arcs.Length;

        Assert.InRange(Arcs(2000) / (double)Arcs(200), 8, 12);
    }

    [Fact]
    public void A_sentence_is_heard_across_such_a_run_and_its_graph_can_be_stored()
    {
        Grammar grammar = WithRun(500);
        (SearchGraph graph, IReadOnlyList<string> words, _) = Model.English.SpaceOf(grammar);

        RecognitionResult result = new Recognizer(Model.English, grammar, new() { Threshold = 0 })
            .Recognize(Needs.Repository("samples/lights-on.wav"));

        Assert.Equal("turn on the kitchen lights", result.Text);
        Assert.Equal(graph.NodeCount, Store(words, graph.Nodes.Span, graph.Arcs.Span).NodeCount);
    }

    [Fact]
    public void Stored_junctions_that_lead_round_in_a_circle_are_refused()
    {
        SearchNode[] nodes = [new(0, SearchNode.Junction, 0, 0), new(1, SearchNode.Junction, 0, 0), new(2, -2, 0, 0)];

        var error =
            Assert.Throws<HarkException>(() => Store([], nodes, [new(1, 0, Arc.Within), new(0, 0, Arc.Within)]));

        Assert.Contains("without end", error.Message);
    }

    [Fact]
    public void A_run_past_the_limit_is_refused_by_name() => Assert.Contains(
        $"limit of {EmptyArcs.MaxRun}",
        Assert.Throws<HarkException>(() => Model.English.SpaceOf(WithRun(EmptyArcs.MaxRun + 1))).Message);

    [Fact]
    public void A_name_is_guessed_once() =>
        Assert.Same(Model.English.Lexicon.Spell("zorblatt"), Model.English.Lexicon.Spell("zorblatt"));

    private static Grammar WithRun(int length) => Grammar.Parse(
        $"public <a> = turn on {string.Concat(Enumerable.Range(0, length).Select(i => $"[{Fill[i % Fill.Length]}]"))}" +
        " the kitchen lights;");

    private static SearchGraph Store(
        IReadOnlyList<string> words, ReadOnlySpan<SearchNode> nodes, ReadOnlySpan<Arc> arcs)
    {
        var section = new SectionReader(StoredSearchGraph.Write(words, nodes, arcs), "test", StoredSearchGraph.Tag);
        return StoredSearchGraph.Read(section, int.MaxValue, int.MaxValue).Graph;
    }
}
