using System.Globalization;
using Hark.Grammars.Formats.Lines;
using Hark.Grammars.Formats.RuleFiles;
using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Fsg;

/// <summary>
/// Reads Sphinx's finite-state grammars. Each state becomes a rule that ends in the rules of the next.
/// </summary>
internal sealed class FsgReader(string? path)
{
    private const int MaxStates = 1_000_000;

    // Sphinx's own converter prints a small probability as 0.000000.
    private const double LeastProbability = 1e-6;

    private readonly Dictionary<int, State> _states = [];
    private int? _stateCount;
    private State? _start, _final;

    public RuleSet Read(string text)
    {
        var top = new Place(path, 1, 1);
        foreach ((string line, int number) in Comments.Lines(text))
        {
            (string Text, Place Place)[] fields = [.. Words.Located(line, new Place(path, number, 1))];
            if (fields[0].Text.Equals("FSG_END", StringComparison.OrdinalIgnoreCase))
            {
                return Finish(top);
            }

            ReadLine(fields[0].Text.ToUpperInvariant(), fields[0].Place, fields[1..]);
        }

        throw top.Error("the grammar is cut short: FSG_END is missing.");
    }

    private static Node Said(string word, Place place) => word switch
    {
        ['<', .., '>'] or ['[', .., ']'] or ['+', '+', .., '+'] or "(NULL)" => Node.Null,
        [_, .., '(', >= '0' and <= '9', ')'] => Words.Token(word[..^3], place),
        _ => Words.Token(word, place),
    };

    private static int Count((string Text, Place Place) field, int limit, string what) =>
        int.TryParse(field.Text, CultureInfo.InvariantCulture, out int count) && count >= 0 && count <= limit
            ? count
            : throw field.Place.Error($"{what} must be a number from 0 to the limit of {limit}, not \"{field.Text}\".");

    private void ReadLine(string keyword, Place place, (string Text, Place Place)[] fields)
    {
        switch (keyword, fields)
        {
            case ("FSG_BEGIN", _):
                break;
            case ("NUM_STATES" or "N", [var count]):
                _stateCount = Count(count, MaxStates, "NUM_STATES");
                break;
            case ("START_STATE" or "S", [var state]):
                _start = Find(state);
                break;
            case ("FINAL_STATE" or "F", [var state]):
                _final = Find(state);
                break;
            case ("TRANSITION" or "T", [var from, var to, var probability, .. { Length: <= 1 } word]):
                Node said = word is [var only] ? Said(only.Text, only.Place) : Node.Null;
                Find(from).Options.Add(Node.InOrder(said, new Reference(Find(to).Rule, place)));
                Find(from).Weights.Add(
                    Math.Max(RuleParser.ParseWeight(probability.Text, probability.Place), LeastProbability));
                break;
            default:
                throw place.Error(
                    "expected NUM_STATES, START_STATE or FINAL_STATE and a number, or \"TRANSITION from to " +
                    "probability\" and at most one word.");
        }
    }

    private State Find((string Text, Place Place) field)
    {
        int last = (_stateCount ?? throw field.Place.Error("NUM_STATES must come before any state.")) - 1;
        int number = Count(field, last, "a state");
        return _states.GetValueOrDefault(number) ?? (_states[number] = new State(new Rule(field.Text, field.Place)));
    }

    private RuleSet Finish(Place top)
    {
        if (_start is null || _final is null)
        {
            throw top.Error($"the grammar has no {(_start is null ? "START_STATE" : "FINAL_STATE")}.");
        }

        _final.Options.Add(Node.Null);
        _final.Weights.Add(_final.Weights.DefaultIfEmpty(1).Max());
        foreach (State state in _states.Values)
        {
            state.Rule.Body = Choice.Weighted(state.Options, state.Weights);
        }

        return new RuleSet(top, [new Intent(null, new Reference(_start.Rule, top), top)], []);
    }

    private sealed record State(Rule Rule)
    {
        public List<Node> Options { get; } = [];

        public List<double> Weights { get; } = [];
    }
}
