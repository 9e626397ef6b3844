using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Hark.Host.Actions;
using Hark.Host.Configuration;
using Hark.Host.Loading;

namespace Hark.Devices.Tests;

public sealed class MqttTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Recorder _log = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_message_that_the_access_list_refuses_is_a_failure()
    {
        using var broker = new Broker($"acl_file {_scratch.Write("acl", "user hark\ntopic readwrite home/#\n")}");
        using var link = new MqttLink(Load(broker.Login), _log);
        using var patience = new CancellationTokenSource(Wait.Patience);

        var error = await Assert.ThrowsAsync<HarkException>(() => link.PublishAsync("door", [], false, patience.Token));
        await link.PublishAsync("home/lamp", [.. "on"u8], retain: false, patience.Token);

        Assert.Equal("the broker refused the topic door (NotAuthorized).", error.Message);
        Assert.Equal("home/lamp on", broker.Next());
    }

    [Theory]
    [InlineData(new byte[] { 0x20, 2, 0, 1 })]
    [InlineData(new byte[0])]
    public async Task A_broker_without_version_5_is_spoken_to_in_3_1_1(byte[] refusal)
    {
        using var broker = new TcpListener(IPAddress.Loopback, 0);
        broker.Start();
        using var link = new MqttLink(Load($"host: '{broker.LocalEndpoint}'"), _log);
        using var patience = new CancellationTokenSource(Wait.Patience);

        (await Answer(version: 5, refusal)).Dispose();
        using Socket accepted = await Answer(version: 4, [0x20, 2, 0, 0]);

        Wait.Until(() => link.IsConnected);
        Assert.Empty(_log.Warnings);

        // In a short CONNECT packet, the version follows two bytes of header and the six of "MQTT".
        async Task<Socket> Answer(int version, byte[] answer)
        {
            Socket client = await broker.AcceptSocketAsync(patience.Token);
            byte[] packet = new byte[256];
            await client.ReceiveAsync(packet, patience.Token);
            Assert.Equal(version, packet[8]);
            await client.SendAsync(answer, patience.Token);
            return client;
        }
    }

    [Fact]
    public void A_client_certificate_goes_with_its_intermediate_and_a_renewed_one_is_taken_up()
    {
        var authority = new Certificates();
        string identity = _scratch.Write("own.pem", authority.Issue("first"));
        using var broker = new Broker(
            $"cafile {_scratch.Write("root.pem", authority.Root)}\nrequire_certificate true\n" +
            "use_identity_as_username true",
            watched: false);
        MqttSettings settings = Load($"{broker.Login}, certificate: {identity}");
        using var link = new MqttLink(settings, _log);
        broker.Logged("u'first'");

        _scratch.Write("own.pem", authority.Issue("second"));
        broker.Stop();
        broker.Start();

        broker.Logged("u'second'");
        Assert.NotEqual(settings, Load($"{broker.Login}, certificate: {identity}"));
    }

    [Theory]
    [InlineData("ca", "junk", "holds no PEM certificate")]
    [InlineData("ca", "-----BEGIN CERTIFICATE-----\nanVuaw==\n-----END CERTIFICATE-----", "is damaged")]
    [InlineData("certificate", null, "holds no unencrypted PEM key")]
    public void Checking_refuses_a_PEM_file_that_cannot_be_used(string key, string? content, string cause)
    {
        string file = _scratch.Write("file.pem", content ?? Broker.NewCertificate().Certificate);

        var error = Assert.Throws<HarkException>(() => Load($"host: 127.0.0.1, {key}: file.pem"));

        Assert.Equal(file, error.File);
        Assert.Contains(cause, error.Cause);
    }

    [Fact]
    public void Home_Assistant_learns_of_the_device_its_commands_and_its_death()
    {
        using var broker = new Broker();
        using var host =
            new RunningHost($"microphone: none\nmqtt: {{{broker.Login}, discovery: true, name: Hall Pi}}");
        host.Process.Logged("connected to the MQTT broker");
        using JsonSocket page = host.OpenPage();
        page.Send($"choose {Sounds.DimText}");
        page.Next("type", "outcome");
        host.Process.Signal("KILL");

        string[][] messages = [.. broker.Next(count: 5).Split('\n').Select(line => line.Split(' ', 2))];

        JsonElement config = JsonElement.Parse(messages[0][1]), fired = JsonElement.Parse(messages[3][1]);
        string availability = $"{config.GetProperty("availability_topic")}";
        Assert.Equal("homeassistant/event/hark_hall_pi/command/config", messages[0][0]);
        Assert.Equal("""["lights","dim","temperature","blinds","time"]""", $"{config.GetProperty("event_types")}");
        Assert.Equal([availability, "online", availability, "offline"], [.. messages[1], .. messages[4]]);
        Assert.Equal(["hark/dim", $"{config.GetProperty("state_topic")}"], [messages[2][0], messages[3][0]]);
        Assert.Equal("dim 30", $"{fired.GetProperty("event_type")} {fired.GetProperty("slots").GetProperty("level")}");
    }

    private MqttSettings Load(string keys)
    {
        string text = $"grammar: {Sounds.GrammarPath}\nmicrophone: none\nmqtt: {{{keys}}}";
        return Setup.Load(SettingsReader.Parse(text, _scratch.PathOf("hark.yaml")), _log).Settings.Mqtt!;
    }
}
