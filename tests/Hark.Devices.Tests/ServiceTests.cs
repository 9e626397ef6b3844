using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Hark.Devices.Tests;

public class ServiceTests
{
    [Fact]
    public void Systemd_hears_of_readiness_the_watchdog_and_a_clean_stop()
    {
        using var scratch = new Scratch();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.ReceiveTimeout = (int)Wait.Patience.TotalMilliseconds;
        systemd.Bind(new UnixDomainSocketEndPoint(scratch.PathOf("notify")));
        using var microphone = new PipeMicrophone();
        using var host = new RunningHost(
            "microphone: testmic",
            microphone.Variable,
            ("NOTIFY_SOCKET", scratch.PathOf("notify")),
            ("WATCHDOG_USEC", "900000"));

        Assert.Equal(["READY=1", "WATCHDOG=1", "WATCHDOG=1"], Notices().Take(3));
        host.Process.Signal("TERM");
        Assert.Equal("STOPPING=1", Notices().First(notice => notice != "WATCHDOG=1"));
        Assert.Equal(0, host.Process.ExitCode());

        IEnumerable<string> Notices()
        {
            for (byte[] buffer = new byte[1024]; ;)
            {
                yield return Encoding.UTF8.GetString(buffer, 0, systemd.Receive(buffer));
            }
        }
    }

    [Fact]
    public void A_microphone_may_be_absent_at_the_start_stall_vanish_and_return()
    {
        using var microphone = new PulseMicrophone();
        using var host = new RunningHost("microphone: testmic", microphone.Variable);
        host.Process.Logged("cannot open the microphone");
        Assert.Equal(HttpStatusCode.ServiceUnavailable, host.Health());

        microphone.PlugIn();
        host.Process.Logged("listening to testmic");
        microphone.Unplug();
        host.Process.Logged("the microphone was lost");
        microphone.PlugIn();
        host.Process.Logged("listening to testmic", occurrence: 2);

        host.Process.Signal("STOP");
        microphone.Play(Sounds.Quiet(2));
        host.Process.Signal("CONT");
        microphone.Play([.. Sounds.Quiet(0.5), .. Sounds.LightsOn]);

        Wait.Until(() => host.Process.Lines.Any(line => line.Contains($"null,\"text\":\"{Sounds.LightsOnText}\"")));
        Assert.Equal((HttpStatusCode.OK, 1), (host.Health(), host.Metric("hark_microphone_losses_total")));

        // A stall that outlasts the buffer is an overrun, and what was said during it is not carried out later.
        host.Process.Signal("STOP");
        microphone.Play([.. Sounds.Dim, .. Sounds.Quiet(2)]);
        host.Process.Signal("CONT");
        host.Process.Logged("lost to an overrun");
        double captured = host.Metric("hark_audio_seconds_total");
        Wait.Until(() => host.Metric("hark_audio_seconds_total") > captured + 3);
        Assert.DoesNotContain(host.Process.Lines, line => line.Contains("\"intent\":\"dim\""));
    }

    [Fact]
    public void Commands_reach_the_broker_past_a_hung_action_and_a_restart_but_never_late()
    {
        using var broker = new Broker();
        using var microphone = new PipeMicrophone();
        using var host = new RunningHost(
            $$"""
            microphone: testmic
            mqtt: {host: 127.0.0.1, port: {{broker.Port}}, username: hark, password: s3cret, ca: {{broker.Authority}}}
            actions:
              - {run: [sleep, "1000"], timeout: 1000s}
              - {intent: lights, publish: "home/{room}", payload: "{state}", expires: 60s}
              - {intent: dim, publish: dimmer, expires: 1s}
            """,
            microphone.Variable);
        float[] lightsOn = [.. Sounds.Quiet(1), .. Sounds.LightsOn, .. Sounds.Quiet(1)];

        microphone.Play(lightsOn);
        Assert.Equal("home/kitchen on", broker.Next());
        Wait.Until(() => host.Metric("hark_actions_total{outcome=\"done\"}") == 1);

        broker.Stop();
        host.Process.Logged("the connection was lost");
        microphone.Play([.. Sounds.Dim, .. Sounds.Quiet(2)]);
        host.Process.Logged($"dropped \"{Sounds.DimText}\" for MQTT");
        microphone.Play(lightsOn);
        broker.Start();

        Assert.Equal("home/kitchen on", broker.Next());
        host.Process.Signal("TERM");
        Assert.Equal(0, host.Process.ExitCode());
        Assert.Contains("killed because the service stops", host.Process.Log);
    }

    [Fact]
    public void A_bad_reload_keeps_the_old_setup_and_a_saved_file_is_taken_up()
    {
        const string Settings = "microphone: testmic\n";
        using var microphone = new PipeMicrophone();
        using var host = new RunningHost(Settings, microphone.Variable);
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        Reload(() => host.Configure(Settings + "treshold: 0.9"), "hark.yaml:4:1: unknown key \"treshold\"");
        Reload(() => host.Configure(Settings + $"wyoming: {taken.LocalEndpoint}"), "cannot open the Wyoming port");
        Reload(() => host.Files.Write("home.gram", "#JSGF V1.0;\ngrammar g;\npublic <a> = (on;"), "home.gram:3:");
        microphone.Play([.. Sounds.Quiet(1), .. Sounds.Dim, .. Sounds.Quiet(2)]);
        Assert.Contains("\"intent\":\"dim\"", host.Process.Line(0));

        host.Files.Write("home.gram", $"#JSGF V1.0;\ngrammar g;\npublic <fresh> = {Sounds.DimText};");
        host.Configure(Settings);
        host.Process.Logged("reloaded");
        microphone.Play([.. Sounds.Quiet(1), .. Sounds.Dim, .. Sounds.Quiet(2)]);
        Assert.Contains("\"intent\":\"fresh\"", host.Process.Line(1));

        void Reload(Action edit, string complaint)
        {
            edit();
            host.Process.Signal("HUP");
            Assert.EndsWith("stay in use.", host.Process.Logged(complaint));
        }
    }

    [Fact]
    public void A_bad_configuration_stops_the_start_with_its_line()
    {
        using var scratch = new Scratch();
        using var host = new Daemon([.. Daemon.HarkHost, "--config", scratch.Write("a.yaml", "# Mine\ngramar: x")]);

        Assert.Equal(2, host.ExitCode());
        Assert.StartsWith($"hark-host: {scratch.PathOf("a.yaml")}:2:1: unknown key \"gramar\"", host.Log);
    }
}
