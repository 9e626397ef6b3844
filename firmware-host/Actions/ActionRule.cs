using Hark.Devices.Pins;
using Hark.Grammars.Syntax;

namespace Hark.Host.Actions;

/// <summary>What actions act on.</summary>
internal sealed record Outputs(Board Board, MqttLink? Mqtt)
{
    public MqttLink Broker => Mqtt ?? throw new HarkException(null, "no broker is configured any more.");
}

/// <summary>Something to do for a command.</summary>
internal interface IAction
{
    /// <summary>
    /// The pin, program or broker. Actions on one target run in the order said, apart from all others.
    /// </summary>
    string Target { get; }

    /// <summary>Where it uses slots.</summary>
    IEnumerable<ActionTemplate> Templates { get; }

    /// <summary>Does it, or throws <see cref="HarkException"/> with the reason.</summary>
    /// <param name="command">What was said.</param>
    /// <param name="outputs">The pins and the broker.</param>
    /// <param name="tooLate">Set once it is too late to begin.</param>
    /// <param name="stop">Set when the service stops.</param>
    Task RunAsync(VoiceCommand command, Outputs outputs, CancellationToken tooLate, CancellationToken stop);
}

/// <summary>One entry of <c>actions</c>. A condition that is null or empty holds for every command.</summary>
internal sealed record ActionRule(
    string? Intent,
    string? Text,
    IReadOnlyDictionary<string, string> Slots,
    IAction Action,
    TimeSpan Expiry,
    Place Place)
{
    public static readonly TimeSpan DefaultExpiry = TimeSpan.FromSeconds(5);

    public bool Matches(VoiceCommand command) =>
        (Intent is null || Same(Intent, command.Intent)) &&
        (Text is null || Same(Text, command.Text)) &&
        Slots.All(slot => Same(slot.Value, command.ValueOf(slot.Key)));

    private static bool Same(string one, string? other) =>
        string.Equals(one, other, StringComparison.OrdinalIgnoreCase);
}
