using System.Globalization;
using System.Text.Json;

namespace Hark.Grammars.Syntax;

/// <summary>Reads and prints slot values, the same way under every culture.</summary>
internal static class SlotText
{
    /// <summary>A bool or a number if the text is exactly how that value prints, so "007" stays text.</summary>
    public static object Parse(string text) => text switch
    {
        "true" => true,
        "false" => false,
        _ when TryParseNumber(text, out decimal number) && number.ToString(CultureInfo.InvariantCulture) == text
            && text.Length <= 15 => (double)number,
        _ => text,
    };

    /// <summary>An application's value as one of the three types that slots have.</summary>
    public static object Coerce(object value) => value switch
    {
        string or bool => value,
        byte or sbyte or short or ushort or int or uint or long or ulong or decimal or float or double
            when Convert.ToDouble(value, CultureInfo.InvariantCulture) is var number && double.IsFinite(number) =>
                number,
        _ => throw new ArgumentException("A slot's value must be a string, a finite number or a bool.", nameof(value)),
    };

    public static bool TryParseNumber(string text, out decimal number) => decimal.TryParse(
        text, NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out number);

    public static string Format(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        double number => number.ToString(CultureInfo.InvariantCulture),
        _ => (string)value,
    };

    /// <summary>For people: <c>room=hall, level=30</c>.</summary>
    public static string Describe(IReadOnlyDictionary<string, object> slots) =>
        string.Join(", ", slots.Select(slot => $"{slot.Key}={Format(slot.Value)}"));

    /// <summary>Writes the member <c>"slots":{…}</c>.</summary>
    public static void Write(Utf8JsonWriter json, IReadOnlyDictionary<string, object> slots)
    {
        json.WriteStartObject("slots");
        foreach ((string name, object value) in slots)
        {
            Write(json, name, value);
        }

        json.WriteEndObject();
    }

    public static void Write(Utf8JsonWriter json, string name, object value)
    {
        switch (value)
        {
            case bool flag:
                json.WriteBoolean(name, flag);
                break;
            case double number:
                json.WriteNumber(name, number);
                break;
            default:
                json.WriteString(name, (string)value);
                break;
        }
    }
}
