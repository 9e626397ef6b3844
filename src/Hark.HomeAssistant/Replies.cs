using System.Text.Json;
using System.Text.Json.Serialization;

namespace Hark.HomeAssistant;

// The little that Hark reads of Home Assistant's messages. The rest is passed over as it arrives.

/// <summary>Any message: a step of logging in, the result of a request, or an event.</summary>
internal sealed record Reply<T>(string? Type, int? Id, bool? Success, T? Result, Refusal? Error);

internal sealed record Refusal(JsonElement Code, string? Message);

internal sealed record CoreConfig(string? Language);

internal sealed record ExposedList(Dictionary<string, Exposure?>? ExposedEntities);

internal sealed record Exposure(bool? Conversation);

internal sealed record EntityState(string? EntityId, StateAttributes? Attributes);

/// <summary>Integrations put values of any type into attributes.</summary>
internal sealed record StateAttributes(JsonElement FriendlyName, JsonElement DeviceClass);

/// <summary>A floor, an area, a device or an entity, as its registry has it.</summary>
internal sealed record RegistryEntry(
    string? Id,
    string? Name,
    string? OriginalName,
    bool? HasEntityName,
    string?[]? Aliases,
    string? DisabledBy,
    string? DeviceId,
    string? AreaId,
    string? FloorId);

internal sealed record TriggerList(string?[]? TriggerSentences);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    MaxDepth = 256)]
[JsonSerializable(typeof(Reply<JsonElement>), TypeInfoPropertyName = "Anything")]
[JsonSerializable(typeof(Reply<CoreConfig>), TypeInfoPropertyName = "Config")]
[JsonSerializable(typeof(Reply<ExposedList>), TypeInfoPropertyName = "Exposed")]
[JsonSerializable(typeof(Reply<List<EntityState>>), TypeInfoPropertyName = "States")]
[JsonSerializable(typeof(Reply<List<RegistryEntry>>), TypeInfoPropertyName = "Registry")]
[JsonSerializable(typeof(Reply<Dictionary<string, RegistryEntry?>>), TypeInfoPropertyName = "Entries")]
[JsonSerializable(typeof(Reply<TriggerList>), TypeInfoPropertyName = "Triggers")]
internal sealed partial class Replies : JsonSerializerContext;
