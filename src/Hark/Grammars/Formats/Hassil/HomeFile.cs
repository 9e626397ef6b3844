using System.Globalization;
using System.Text;
using Hark.Grammars.Formats.Yaml;
using Hark.Grammars.Syntax;
using Hark.IO.Text;

namespace Hark.Grammars.Formats.Hassil;

/// <summary>A home as YAML, in the form that the tests of Home Assistant's sentence collection have.</summary>
internal static class HomeFile
{
    public const int MaxBytes = 8 << 20;

    private static readonly string[] Keys = ["language", "entities", "areas", "floors", "triggers", "satellites"];
    private static readonly string[] KeysOfTests = ["tests", "timers", "media"];

    public static Home Read(string path) => Parse(TextFile.Read(path, maxBytes: MaxBytes), path);

    public static Home Parse(string text, string path)
    {
        YamlMap top = YamlReader.Read(text, path).AsMap("a home");
        YamlScalar[] unknown =
            [.. top.Entries.Values.Select(entry => entry.Key).ExceptBy([.. Keys, .. KeysOfTests], key => key.Text)];
        if (unknown is [var first, ..] && !Keys[1..].Any(top.Entries.ContainsKey))
        {
            throw first.Place.Error($"this is not a home: it has \"{first.Text}\", and no entities, areas or floors.");
        }

        IEnumerable<Warning> warnings = unknown.Select(key => new Warning(
            key.Place, $"the key \"{key.Text}\" is ignored. The keys of a home are {string.Join(", ", Keys)}."));
        YamlNode? speakers = List(top, "areas").LastOrDefault(area => Flag(area, "context_area") is true);
        return new Home
        {
            Language = Text(top, "language"),
            Entities = [.. List(top, "entities").Where(item => Flag(item, "is_exposed") is not false).Select(Entity)],
            Areas = [.. List(top, "areas").Select(area => Item(area, "an area", "floor"))],
            Floors = [.. List(top, "floors").Select(floor => Item(floor, "a floor", null))],
            Triggers = [.. List(top, "triggers").Select(item => (item.AsScalar("a trigger").Text, item.Place))],
            Satellites = (top["satellites"]?.AsMap("satellites").Entries ?? []).ToDictionary(
                entry => entry.Key, entry => entry.Value.Value.AsScalar("a satellite's area").Text),
            SpeakersArea = speakers is null ? null : Item(speakers, "an area", null).Name,
            Warnings = [.. warnings],
        };
    }

    public static string Write(Home home)
    {
        var lines = new List<string>();
        Field("language", home.Language);
        Section("floors", home.Floors, null);
        Section("areas", home.Areas, "floor");
        Section("entities", home.Entities, "area");
        lines.AddRange(home.Triggers.Count > 0 ? ["triggers:"] : []);
        lines.AddRange(home.Triggers.Select(trigger => $"  - {Quote(trigger.Template)}"));
        lines.AddRange(home.Satellites.Count > 0 ? ["satellites:"] : []);
        foreach ((string id, string area) in home.Satellites.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            Field($"  {Quote(id)}", area);
        }

        return string.Join('\n', lines) + '\n';

        void Field(string key, string? value) => lines.AddRange(value is null ? [] : [$"{key}: {Quote(value)}"]);

        void Section(string key, IReadOnlyList<HomeItem> items, string? within)
        {
            lines.Add(items.Count > 0 ? $"{key}:" : $"{key}: []");
            foreach (HomeItem item in items)
            {
                Field("  - name", item.Name);
                lines.AddRange(
                    item.Aliases.Count > 0 ? [$"    aliases: [{string.Join(", ", item.Aliases.Select(Quote))}]"] : []);
                Field("    domain", item.Domain);
                Field($"    {within}", item.Within);
                lines.AddRange(
                    item.DeviceClass is { } kind ? [$"    attributes: {{device_class: {Quote(kind)}}}"] : []);
            }
        }
    }

    private static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char c in text)
        {
            _ = c is '"' or '\\' ? quoted.Append('\\').Append(c)
                : char.IsControl(c) || c is '\u00A0' or '\u2028' or '\u2029' or '\uFEFF' or >= '\uFFFE'
                    ? quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}")
                : quoted.Append(c);
        }

        return quoted.Append('"').ToString();
    }

    private static IReadOnlyList<YamlNode> List(YamlMap top, string key) => top[key]?.AsList() switch
    {
        { Count: > Home.MaxItems } items =>
            throw items[Home.MaxItems].Place.Error($"there are more {key} than the limit of {Home.MaxItems}."),
        var items => items ?? [],
    };

    private static HomeItem Entity(YamlNode node)
    {
        HomeItem item = Item(node, "an entity", "area");
        var map = node as YamlMap;
        string domain = Text(map, "domain") ?? (Text(map, "entity_id") ?? Text(map, "id"))?.Split('.')[0]
            ?? throw node.Place.Error($"\"{item.Name}\" needs a \"domain\", such as light, switch or cover.");
        return item with
        {
            Domain = domain.Trim().ToLowerInvariant(),
            DeviceClass = Text(map, "device_class") ?? Text(map?["attributes"] as YamlMap, "device_class"),
        };
    }

    private static HomeItem Item(YamlNode node, string what, string? within)
    {
        var map = node as YamlMap;
        IEnumerable<YamlNode> written = (map is null ? [node] : new[] { map["name"], map["aliases"], map["alias"] })
            .SelectMany(names => names?.AsList() ?? []).Where(name => !name.IsNull);
        string[] names = [.. written.Select(name => name.AsScalar("a name").Text)];
        return names.Length > 0 && (map is null || map["name"] is not null)
            ? new HomeItem(names[0], names[1..]) { Place = node.Place, Within = Text(map, within ?? "") }
            : throw node.Place.Error($"{what} needs a \"name\".");
    }

    private static string? Text(YamlMap? map, string key) => map?[key]?.AsScalar($"\"{key}\"").Text;

    private static bool? Flag(YamlNode node, string key) => (node as YamlMap)?[key]?.AsBool($"\"{key}\"");
}
