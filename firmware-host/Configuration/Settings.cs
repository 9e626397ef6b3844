using System.Net;
using Hark.Grammars.Syntax;
using Hark.Host.Actions;

namespace Hark.Host.Configuration;

/// <summary>The configuration file, with paths made absolute. What is null was not given.</summary>
internal sealed record Settings(params string[] Grammars)
{
    /// <summary>A file of entities, areas and floors.</summary>
    public string? Home { get; init; }

    public HomeSettings? HomeAssistant { get; init; }

    public string? Area { get; init; }

    public string? Model { get; init; }

    public string? Dictionary { get; init; }

    public string? Language { get; init; }

    public double? Threshold { get; init; }

    public bool Courtesy { get; init; } = true;

    public IReadOnlyList<IntentThreshold> Thresholds { get; init; } = [];

    public bool HasMicrophone { get; init; } = true;

    public string? Microphone { get; init; }

    public int? Channel { get; init; }

    public SoundSettings? Sounds { get; init; }

    /// <summary>There is a button, on a pin or only on the kiosk page.</summary>
    public bool PushToTalk { get; init; }

    public int? ButtonPin { get; init; }

    public int? LedPin { get; init; }

    public IReadOnlyList<WakePhrase> Wake { get; init; } = [];

    public IReadOnlyList<ActionRule> Rules { get; init; } = [];

    public MqttSettings? Mqtt { get; init; }

    public IPEndPoint? Wyoming { get; init; }

    /// <summary>Whether a Wyoming server that the network can reach is announced to it.</summary>
    public bool Mdns { get; init; } = true;

    public IPEndPoint? Web { get; init; }

    /// <summary>The kiosk's tiles, in place of those drawn from the grammar.</summary>
    public IReadOnlyList<(string Text, Place Place)> Choices { get; init; } = [];

    /// <summary>What is allowed, but may not be what was meant.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public bool HandsFree => !PushToTalk || Wake.Count > 0;

    public IEnumerable<PinAction> PinActions => Rules.Select(rule => rule.Action).OfType<PinAction>();

    /// <summary>Every output, the LED's too.</summary>
    public IEnumerable<RestingPin> RestingPins => PinActions.Select(action => action.Rest).Distinct()
        .Concat(LedPin is { } led ? [new RestingPin(led, High: false)] : []);
}
