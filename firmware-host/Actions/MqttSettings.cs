namespace Hark.Host.Actions;

/// <summary>The broker, and how to log in to it. The last three are paths of PEM files.</summary>
internal sealed record MqttSettings(
    string Host, int Port, string? Username, string? Password, bool Tls,
    string? Authority, string? Certificate, string? Key)
{
    /// <summary>The topic that holds "online" or "offline", if there is one.</summary>
    public string? Availability { get; init; }

    /// <summary>How Hark shows itself to Home Assistant, if it does.</summary>
    public MqttDiscovery? Discovery { get; init; }

    /// <summary>What the PEM files held when they were checked, so that a reload notices a renewal.</summary>
    public string? Fingerprint { get; init; }

    public override string ToString() => $"{Host}:{Port}";
}
