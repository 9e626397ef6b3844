using System.Text.Json;
using Hark.Grammars.Formats.Hassil;
using Hark.Grammars.Syntax;

namespace Hark.HomeAssistant;

/// <summary>Asks Home Assistant for what is exposed to Assist, and puts the answers together as a home.</summary>
internal static class HomeFetcher
{
    private const string SatellitePrefix = "assist_satellite.";

    /// <summary>Everything is in a fixed order, so that the same home makes the same file.</summary>
    public static async Task<Home> FetchAsync(ApiConnection api, CancellationToken cancel)
    {
        Replies forms = Replies.Default;
        CoreConfig config = await api.AskAsync("get_config", forms.Config, cancel);

        // The events so far are older than the answers to come. A change of language can wait for the next round.
        api.HasNews = false;
        ExposedList exposed = await api.AskAsync("homeassistant/expose_entity/list", forms.Exposed, cancel);
        var states = Index(await api.AskAsync("get_states", forms.States, cancel), state => state.EntityId);
        var floors = Index(await api.AskIfKnownAsync(ListOf("floor"), forms.Registry, cancel), floor => floor.FloorId);
        var areas = Index(await api.AskAsync(ListOf("area"), forms.Registry, cancel), area => area.AreaId);
        var devices = Index(await api.AskIfKnownAsync(ListOf("device"), forms.Registry, cancel), device => device.Id);
        string[] ids =
        [
            .. (exposed.ExposedEntities ?? []).Where(entity => entity.Value?.Conversation is true)
                .Select(entity => entity.Key).Order(StringComparer.Ordinal),
        ];
        string[] satellites = [.. states.Keys.Where(id => id.StartsWith(SatellitePrefix, StringComparison.Ordinal))];
        Dictionary<string, RegistryEntry?> entries = await api.AskAsync(
            "config/entity_registry/get_entries", forms.Entries, cancel, json => WriteIds(json, ids.Union(satellites)));
        TriggerList? triggers = await api.AskIfKnownAsync("conversation/sentences/list", forms.Triggers, cancel);

        IEnumerable<HomeItem> entities =
            from id in ids
            let entry = entries.GetValueOrDefault(id)
            where entry?.DisabledBy is null
            let item = Entity(id, entry, states.GetValueOrDefault(id)?.Attributes)
            where item is not null
            select item with { Within = AreaOf(entry) };
        IEnumerable<KeyValuePair<string, string>> areasOfSatellites =
            from id in satellites
            let entry = entries.GetValueOrDefault(id)
            let area = AreaOf(entry)
            from key in new[] { id, entry?.DeviceId }
            where key is not null && area is not null
            select KeyValuePair.Create(key, area);
        return new Home
        {
            Language = config.Language,
            Entities = [.. entities],
            Areas = Items(areas, area => Find(floors, area.FloorId)?.Name),
            Floors = Items(floors, _ => null),
            Triggers = [.. Texts(triggers?.TriggerSentences).Select(template => (template, default(Place)))],
            Satellites = areasOfSatellites.DistinctBy(satellite => satellite.Key).ToDictionary(),
        };

        string? AreaOf(RegistryEntry? entry) =>
            Find(areas, entry?.AreaId ?? Find(devices, entry?.DeviceId)?.AreaId)?.Name;
    }

    private static string ListOf(string registry) => $"config/{registry}_registry/list";

    private static void WriteIds(Utf8JsonWriter json, IEnumerable<string> ids)
    {
        json.WriteStartArray("entity_ids");
        foreach (string id in ids)
        {
            json.WriteStringValue(id);
        }

        json.WriteEndArray();
    }

    private static HomeItem? Entity(string id, RegistryEntry? entry, StateAttributes? attributes)
    {
        string? shown = TextOf(attributes?.FriendlyName);

        // An original name may be only the end of the name, after the device's: "Temperature" of "Porch Temperature".
        string? original = entry?.HasEntityName is true ? shown ?? entry.OriginalName : entry?.OriginalName;
        string? name = Array.Find([entry?.Name, original, shown], text => !string.IsNullOrWhiteSpace(text));
        string[] aliases = [.. Texts(entry?.Aliases).Where(alias => alias != name)];
        return name is null && aliases is []
            ? null
            : new HomeItem(name ?? aliases[0], name is null ? aliases[1..] : aliases)
            {
                Domain = id.Split('.')[0],
                DeviceClass = TextOf(attributes?.DeviceClass),
            };
    }

    private static HomeItem[] Items(Dictionary<string, RegistryEntry> registry, Func<RegistryEntry, string?> within) =>
    [
        .. registry.Values.Where(entry => !string.IsNullOrWhiteSpace(entry.Name))
            .Select(entry => new HomeItem(entry.Name!, [.. Texts(entry.Aliases)]) { Within = within(entry) })
            .OrderBy(item => item.Name, StringComparer.Ordinal),
    ];

    private static IEnumerable<string> Texts(string?[]? texts) =>
        (texts ?? []).OfType<string>().Where(text => text.Trim().Length > 0).Distinct().Order(StringComparer.Ordinal);

    private static string? TextOf(JsonElement? value)
    {
        try
        {
            return value is { ValueKind: JsonValueKind.String or JsonValueKind.Number } ? value.ToString() : null;
        }
        catch (InvalidOperationException)
        {
            // Broken Unicode is found only now.
            return null;
        }
    }

    private static RegistryEntry? Find(Dictionary<string, RegistryEntry> registry, string? id) =>
        id is null ? null : registry.GetValueOrDefault(id);

    private static Dictionary<string, T> Index<T>(List<T>? items, Func<T, string?> idOf) =>
        (items ?? []).Where(item => item is not null && idOf(item) is not null).DistinctBy(idOf)
            .ToDictionary(item => idOf(item)!);
}
