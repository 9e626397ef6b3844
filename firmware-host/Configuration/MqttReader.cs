using Hark.Grammars.Formats.Yaml;
using Hark.Host.Actions;

namespace Hark.Host.Configuration;

/// <summary>Reads what is under <c>mqtt</c>.</summary>
internal static class MqttReader
{
    public static MqttSettings Read(YamlNode node)
    {
        // "mqtt: broker:1883" is short for a map with only a host.
        if (node is YamlScalar alone)
        {
            node = new YamlMap(node.Place, new() { ["host"] = new(alone with { Text = "host" }, alone) });
        }

        var mqtt = new Section(
            node, "\"mqtt\"", "host", "port", "username", "password", "tls", "ca", "certificate", "key",
            "availability", "discovery", "discovery-prefix", "name");
        (string host, int? port) = Section.SplitPort(mqtt.Text("host") ?? "");
        if (Uri.CheckHostName(host) == UriHostNameType.Unknown)
        {
            throw mqtt.Error("host", "\"mqtt\" needs a \"host\": a name or an address, with no mqtt:// before it.");
        }

        bool hasCertificates = mqtt["ca"] is not null || mqtt["certificate"] is not null;
        bool tls = mqtt.Flag("tls") ?? hasCertificates;
        (string, string)[] pairs =
        [
            ("password", "username"), ("key", "certificate"), ("name", "discovery"), ("discovery-prefix", "discovery"),
        ];
        foreach ((string key, string needed) in pairs)
        {
            if (mqtt[key] is not null && mqtt[needed] is null)
            {
                throw mqtt.Error(key, $"\"{key}\" needs a \"{needed}\" beside it.");
            }
        }

        MqttDiscovery? discovery = mqtt.Flag("discovery") is true
            ? new(
                mqtt.Topic("discovery-prefix") ?? MqttDiscovery.DefaultPrefix,
                mqtt.Text("name") is { Length: > 0 } name ? name : Environment.MachineName)
            : null;
        return new MqttSettings(
            host, (int?)mqtt.Number("port", 1, ushort.MaxValue) ?? port ?? (tls ? 8883 : 1883), mqtt.Text("username"),
            mqtt.Text("password"), tls, mqtt.File("ca"), mqtt.File("certificate"), mqtt.File("key"))
        {
            Availability = mqtt.Topic("availability") ?? discovery?.AvailabilityTopic,
            Discovery = discovery,
        };
    }
}
