using System.Net;
using Hark.Grammars.Syntax;
using Hark.Host.Actions;

namespace Hark.Host.Configuration;

/// <summary>The configuration file, with paths made absolute. What is null was not given.</summary>
internal sealed record Settings(string Grammar)
{
    public string? Model { get; init; }

    public string? Dictionary { get; init; }

    public string? Language { get; init; }

    public double? Threshold { get; init; }

    public bool HasMicrophone { get; init; } = true;

    public string? Microphone { get; init; }

    /// <summary>There is a button, on a pin or only on the kiosk page.</summary>
    public bool PushToTalk { get; init; }

    public int? ButtonPin { get; init; }

    public int? LedPin { get; init; }

    public string? Wake { get; init; }

    public IReadOnlyList<ActionRule> Rules { get; init; } = [];

    public MqttSettings? Mqtt { get; init; }

    public IPEndPoint? Wyoming { get; init; }

    public IPEndPoint? Web { get; init; }

    /// <summary>The kiosk's tiles, in place of those drawn from the grammar.</summary>
    public IReadOnlyList<(string Text, Place Place)> Choices { get; init; } = [];

    public bool HandsFree => !PushToTalk || Wake is not null;

    public IEnumerable<PinAction> PinActions => Rules.Select(rule => rule.Action).OfType<PinAction>();
}
