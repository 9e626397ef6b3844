namespace Hark.Grammars.Syntax;

/// <summary>
/// The <see cref="ReadyMadeSlots"/> that one file uses, each made once, and held to a limit together.
/// </summary>
internal sealed class ReadyMadeUses
{
    private const int MaxDifferent = 100;

    private readonly Dictionary<string, Rule> _rules = [];

    /// <inheritdoc cref="ReadyMadeSlots.Find"/>
    public Rule? Find(string name, Place place)
    {
        if (!_rules.TryGetValue(name, out Rule? rule) && (rule = ReadyMadeSlots.Find(name, place)) is not null)
        {
            _rules[name] = _rules.Count < MaxDifferent
                ? rule
                : throw place.Error($"the file has more than the limit of {MaxDifferent} different ready-made slots.");
        }

        return rule;
    }
}
