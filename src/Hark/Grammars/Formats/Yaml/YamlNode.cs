using Hark.Grammars.Syntax;

namespace Hark.Grammars.Formats.Yaml;

/// <summary>A YAML value that knows where it was written. The accessors throw a message with that place.</summary>
internal abstract record YamlNode(Place Place)
{
    private const int MaxShown = 200;

    /// <summary>The text from where a list or a map starts, to show how it would be written as text.</summary>
    public ReadOnlyMemory<char> Source { private get; init; }

    public bool IsNull => this is YamlScalar { IsPlain: true, Text: "" or "~" or "null" or "Null" or "NULL" };

    /// <summary>Maps merge key by key and lists are appended. Otherwise the later value wins.</summary>
    public static YamlNode Merge(YamlNode earlier, YamlNode later)
    {
        if (earlier is not YamlMap first || later is not YamlMap second)
        {
            return (earlier, later) switch
            {
                (YamlList head, YamlList tail) => head with { Items = [.. head.Items, .. tail.Items] },
                _ => later.IsNull ? earlier : later,
            };
        }

        var entries = new OrderedDictionary<string, YamlEntry>(first.Entries);
        foreach ((string key, YamlEntry entry) in second.Entries)
        {
            entries[key] = first[key] is { } known ? entry with { Value = Merge(known, entry.Value) } : entry;
        }

        return first with { Entries = entries };
    }

    /// <param name="what">What the value is for, as the subject of a sentence.</param>
    public YamlScalar AsScalar(string what)
    {
        if (this is YamlScalar scalar)
        {
            return scalar;
        }

        string line = Source[..Math.Min(Source.Length, MaxShown)].ToString().Split('\n')[0].Split(" #")[0].TrimEnd();
        string shown = line is "" or ['-', ..] or [.., ':'] || line.Contains('"') ? "." : $": \"{line}\"";
        throw Place.Error($"{what} must be text. If it starts with a bracket or holds \": \", put it in quotes{shown}");
    }

    /// <summary>The entries; a key with no value has none.</summary>
    public YamlMap AsMap(string what) =>
        IsNull
            ? new YamlMap(Place, [])
            : this as YamlMap ?? throw Place.Error($"{what} must be a map of \"key: value\" lines.");

    /// <summary>The items; a key with no value has none, and a lone value is one.</summary>
    public IReadOnlyList<YamlNode> AsList() => this is YamlList list ? list.Items : IsNull ? [] : [this];

    public bool AsBool(string what) => AsScalar(what).Text.ToLowerInvariant() switch
    {
        "true" or "yes" or "on" => true,
        "false" or "no" or "off" => false,
        _ => throw Place.Error($"{what} must be true or false."),
    };

    public decimal AsNumber(string what) =>
        SlotText.TryParseNumber(AsScalar(what).Text, out decimal number)
            ? number
            : throw Place.Error($"{what} must be a number.");
}

/// <param name="Place">Where it starts, at its quote if it has one.</param>
/// <param name="Text">The content, without quotes.</param>
/// <param name="IsPlain">Written without quotes, so that it may be a number, a bool or null.</param>
internal sealed record YamlScalar(Place Place, string Text, bool IsPlain) : YamlNode(Place)
{
    /// <summary>A string, a double or a bool. As in YAML 1.2, "on" and "no" are text.</summary>
    public object Value => !IsPlain
        ? Text
        : SlotText.Parse(Text is "True" or "TRUE" or "False" or "FALSE" ? Text.ToLowerInvariant() : Text);
}

internal sealed record YamlList(Place Place, IReadOnlyList<YamlNode> Items) : YamlNode(Place);

internal sealed record YamlEntry(YamlScalar Key, YamlNode Value);

internal sealed record YamlMap(Place Place, OrderedDictionary<string, YamlEntry> Entries) : YamlNode(Place)
{
    /// <summary>The value of a key; null when the key is absent or has no value.</summary>
    public YamlNode? this[string key] =>
        Entries.TryGetValue(key, out YamlEntry? entry) && !entry.Value.IsNull ? entry.Value : null;
}
