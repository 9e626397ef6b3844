namespace Hark.Phonetics.English;

/// <summary>The names of units that are written against a number, as in "5kg" and "$5".</summary>
internal static class Units
{
    /// <summary>What the letters after an amount may stand for; nothing when they are not a unit.</summary>
    public static string[] Readings(string letters, ReadOnlySpan<char> amount)
    {
        if (amount.EndsWith('°'))
        {
            return letters switch { "C" or "c" => ["celsius"], "F" or "f" => ["fahrenheit"], _ => [] };
        }

        string plural = amount is "1" ? "" : "s";
        return letters.ToLowerInvariant() switch
        {
            "am" or "pm" => [SpokenForms.Letters(letters)],
            "kg" => ["kilogram" + plural, "kilo" + plural],
            "mg" => ["milligram" + plural],
            "km" => ["kilometer" + plural],
            "cm" => ["centimeter" + plural],
            "mm" => ["millimeter" + plural],
            "ml" => ["milliliter" + plural],
            "oz" => ["ounce" + plural],
            "lb" or "lbs" => ["pound" + plural],
            "ft" => [amount is "1" ? "foot" : "feet"],
            "mph" => [$"mile{plural} per hour"],
            "ms" => ["millisecond" + plural],
            "sec" => ["second" + plural],
            "min" => ["minute" + plural],
            "hr" or "hrs" => ["hour" + plural],
            "kw" => ["kilowatt" + plural],
            "hz" => ["hertz"],
            "khz" => ["kilo hertz"],
            "mhz" => ["megahertz"],
            "ghz" => ["gigahertz"],
            "db" => ["decibel" + plural],
            "mb" => ["megabyte" + plural],
            "gb" => ["gigabyte" + plural],
            _ => [],
        };
    }

    /// <summary>The name of a currency sign for this amount, or null for another character.</summary>
    public static string? Currency(char sign, ReadOnlySpan<char> amount) => sign switch
    {
        '$' => amount is "1" ? "dollar" : "dollars",
        '€' => amount is "1" ? "euro" : "euros",
        '£' => amount is "1" ? "pound" : "pounds",
        '¢' => amount is "1" ? "cent" : "cents",
        '¥' => "yen",
        _ => null,
    };
}
