using System.Globalization;

namespace Hark.Grammars.Syntax;

/// <summary>What a <see cref="Formula"/> does. The numbers are stored in compiled models.</summary>
internal enum Operation
{
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ToNumber,
    ToInteger,
    ToText,
    ToFlag,
    ToLower,
    ToUpper,

    /// <summary>Minutes since midnight as "07:30".</summary>
    ToClock,
}

/// <summary>A value that is worked out from others, by ECMAScript's rules for strings and numbers.</summary>
/// <param name="Operation">What to do.</param>
/// <param name="Left">A string, double or bool, a <see cref="Lookup"/>, or another formula.</param>
/// <param name="Right">The same; null for a conversion.</param>
internal sealed record Formula(Operation Operation, object Left, object? Right = null)
{
    public const int MaxDepth = 50;

    private const int MaxTextLength = 100_000;

    /// <summary>Adds to a slot, or with no slot to the value of the enclosing rule.</summary>
    public static Assignment Append(string? slot, object value) =>
        new(slot, new Formula(Operation.Add, new Lookup(Lookup.Own, slot), value));

    /// <summary>An operand that was never set counts as absent. Null when there is no sensible result.</summary>
    public static object? Apply(Operation operation, object? left, object? right = null) => (operation, left) switch
    {
        (Operation.Add, _) when left is null || right is null => left ?? right,
        (_, null) => null,
        (Operation.Add, _) when left is string || right is string =>
            SlotText.Format(left) + SlotText.Format(right) is { Length: <= MaxTextLength } text
                ? text
                : throw new HarkException(null, $"a slot's value grows past the limit of {MaxTextLength} characters."),
        (Operation.ToText, _) => SlotText.Format(left),
        (Operation.ToLower, _) => SlotText.Format(left).ToLowerInvariant(),
        (Operation.ToUpper, _) => SlotText.Format(left).ToUpperInvariant(),
        (Operation.ToFlag, _) => SlotText.Format(left).ToLowerInvariant() is not ("" or "0" or "false"),
        (Operation.ToClock, _) =>
            string.Create(CultureInfo.InvariantCulture, $"{Math.Floor(Number(left) / 60):00}:{Number(left) % 60:00}"),
        _ => Calculate(operation, Number(left), Number(right)) is var number && double.IsFinite(number) ? number : null,
    };

    private static double Calculate(Operation operation, double left, double right) => operation switch
    {
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        Operation.Remainder => left % right,
        Operation.ToInteger => Math.Truncate(left),
        _ => left,
    };

    private static double Number(object? value) => value switch
    {
        double number => number,
        bool flag => flag ? 1 : 0,
        string text when SlotText.TryParseNumber(text.Replace(" ", ""), out decimal number) => (double)number,
        _ => double.NaN,
    };
}
