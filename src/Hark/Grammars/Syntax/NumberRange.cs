namespace Hark.Grammars.Syntax;

/// <summary>The numbers From, From + Step, … up to To, each also with every one of the fractions added.</summary>
internal sealed record NumberRange(decimal From, decimal To, decimal Step, Place Place)
{
    private const decimal Bound = 1_000_000_000_000;

    // "To fifty" sounds like "two fifty", and is the likelier.
    private const float InformalCost = 0.5f;

    public decimal[] Fractions { get; init; } = [0];

    /// <summary>Scales the value, but not what is said.</summary>
    public decimal Multiplier { get; init; } = 1;

    /// <summary>Whether typed text may have the number in digits.</summary>
    public bool Digits { get; init; } = true;

    /// <summary>Whether to take the <see cref="InformalNumbers"/> too.</summary>
    public bool Informal { get; init; } = true;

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

        return new Number(
            language is null ? Node.OneOf() : Spoken(language),
            typed => Digits && Contains(typed) ? typed * Multiplier : null);
    }

    /// <summary>The words of a valid range, each with the <see cref="Addend"/>s of its number.</summary>
    public Node Spoken(NumberLanguage language)
    {
        decimal last = To - ((To - From) % Step);
        var speller = new NumberSpeller(this, language);
        NumberRun[][] runs = Array.ConvertAll(Fractions, fraction => speller.BySign(From + fraction, last + fraction));
        Node formal = Node.OneOf(Array.ConvertAll(runs, signs => Node.OneOf(Array.ConvertAll(signs, speller.Spell))));
        var more = new InformalNumbers(this, new NumberSpeller(this, language));
        Node[] informal = Informal && language == NumberLanguage.English
            ? [.. runs.SelectMany(signs => signs).SelectMany(more.Of)]
            : [];
        return informal is []
            ? formal
            : new Choice([formal, new Choice(informal) { IsInformal = true }], [0, InformalCost]);
    }

    private bool Contains(decimal number) => Math.Abs(number) < Bound
        && Fractions.Select(fraction => number - fraction).Any(n => n >= From && n <= To && (n - From) % Step == 0);
}
