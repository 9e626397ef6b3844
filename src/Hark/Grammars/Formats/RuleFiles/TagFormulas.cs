using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.RuleFiles;

/// <summary>Reads the arithmetic of a tag, such as <c>out + rules.digit</c> or <c>100 * rules.tens</c>.</summary>
internal static class TagFormulas
{
    private static readonly (string Start, string End, Operation Operation)[] Conversions =
    [
        ("parseInt(", ", 10)", Operation.ToInteger), ("parseInt(", ",10)", Operation.ToInteger),
        ("parseInt(", ")", Operation.ToInteger), ("parseFloat(", ")", Operation.ToNumber),
        ("Number(", ")", Operation.ToNumber), ("String(", ")", Operation.ToText),
        ("", ".toString()", Operation.ToText), ("", ".toLowerCase()", Operation.ToLower),
        ("", ".toUpperCase()", Operation.ToUpper),
    ];

    public static Operation? Operator(char sign) => sign switch
    {
        '+' => Operation.Add,
        '-' => Operation.Subtract,
        '*' => Operation.Multiply,
        '/' => Operation.Divide,
        '%' => Operation.Remainder,
        _ => null,
    };

    /// <summary>Null for what is not such an expression.</summary>
    /// <param name="text">The expression.</param>
    /// <param name="readOperand">Reads a literal or a variable, or gives null.</param>
    /// <param name="depth">How many operators lie outside it.</param>
    public static object? Read(string text, Func<string, object?> readOperand, int depth = 0)
    {
        object? Inner(string part) => depth < Formula.MaxDepth - 1 ? Read(part, readOperand, depth + 1) : null;

        text = text.Trim();
        if (LoosestOperator(text) is > 0 and int at)
        {
            return Inner(text[..at]) is { } left && Inner(text[(at + 1)..]) is { } right
                ? new Formula(Operator(text[at])!.Value, left, right)
                : null;
        }

        foreach ((string start, string end, Operation operation) in Conversions)
        {
            if (text.StartsWith(start, StringComparison.Ordinal) && text.AsSpan(start.Length).EndsWith(end))
            {
                return Inner(text[start.Length..^end.Length]) is { } operand ? new Formula(operation, operand) : null;
            }
        }

        return text is ['(', .. var inside, ')'] ? Inner(inside) : readOperand(text);
    }

    /// <summary>Where the operator that is applied last stands, or 0.</summary>
    private static int LoosestOperator(string text)
    {
        (int sum, int product, int brackets, char quote, bool followsOperand) = (0, 0, 0, '\0', false);
        for (int at = 0; at < text.Length; at++)
        {
            char c = text[at];
            if (quote != '\0' || c is '"' or '\'')
            {
                (quote, at) = (quote == '\0' ? c : c == quote ? '\0' : quote, c == '\\' ? at + 1 : at);
            }
            else if (brackets == 0 && followsOperand && Operator(c) is not null)
            {
                (sum, product) = c is '+' or '-' ? (at, product) : (sum, at);
            }
            else
            {
                brackets += c is '(' or '[' ? 1 : c is ')' or ']' ? -1 : 0;
            }

            followsOperand = char.IsWhiteSpace(c) ? followsOperand : Operator(c) is null;
        }

        return sum > 0 ? sum : product;
    }
}
