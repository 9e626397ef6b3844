using System.Net;
using System.Text.Json;
using Hark.HomeAssistant;
using Hark.Host.Configuration;

namespace Hark.Devices.Tests;

public sealed class HomeAssistantTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Pull_writes_the_exposed_names_out_of_a_large_reply()
    {
        using var home = new FakeHomeAssistant { Clutter = 5000 };
        string token = _scratch.Write("token", $"{FakeHomeAssistant.Token}\r\n"), path = _scratch.PathOf("home.yaml");

        Run run = Run.Hark(["home", "pull", "--url", $"{home.Url}/lovelace/0", "--token-file", token, "-o", path]);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal("""
            language: "en-GB"
            floors:
              - name: "Upstairs"
            areas:
              - name: "Office"
                aliases: ["Study"]
                floor: "Upstairs"
            entities:
              - name: "💡 Desk Lamp"
                aliases: ["Reading Light"]
                domain: "light"
              - name: "Porch Humidity"
                domain: "sensor"
                area: "Office"
              - name: "电灯"
                domain: "switch"
            triggers:
              - "[it's] party time"
            satellites:
              "assist_satellite.one": "Office"
              "d1": "Office"

            """, File.ReadAllText(path));

        run = Run.Hark(["match", "-g", "home-assistant", "--home", path, "--area", "study", "lights off"]);
        Assert.Contains("HassTurnOff (area=Office, domain=light)", run.Output);
        Assert.Contains("\"电灯\" is skipped", run.Error);
    }

    [Fact]
    public void The_service_follows_a_rename_and_a_lost_connection_and_starts_while_Home_Assistant_is_down()
    {
        using var home = new FakeHomeAssistant();
        using (Daemon host = Start(home, FakeHomeAssistant.Token))
        {
            Wait.Until(() => Transcript(host, "turn on the desk lamp") == "turn on the 💡 Desk Lamp", () => host.Log);

            home.LampName = "Banana";
            home.Fire("entity_registry_updated");
            Wait.Until(() => Knows(host, "banana"), () => host.Log);
            Assert.False(Knows(host, "desk lamp"));

            (home.IsDown, home.LampName) = (true, "Cherry");
            host.Logged("The last good names stay in use");
            Assert.True(Knows(host, "banana"));
            home.IsDown = false;
            Wait.Until(() => File.ReadAllText(_scratch.PathOf("home-assistant.cache")).Contains("Cherry"));
            Assert.True(Knows(host, "cherry"));
            Assert.DoesNotContain(FakeHomeAssistant.Token, host.Log);
        }

        home.IsDown = true;
        using Daemon again = Start(home, FakeHomeAssistant.Token);
        Assert.True(Knows(again, "cherry"));

        // The satellite's area was kept too.
        JsonElement intent = Recognize(again, "lights off", "intent", new { device_id = "d1" });
        Assert.Contains("""{"name":"area","value":"Office"}""", intent.GetRawText());
        Recognize(again, "lights off", "not-recognized", new { device_id = "unknown" });
    }

    [Fact]
    public void A_refused_token_is_explained_and_never_shown()
    {
        using var home = new FakeHomeAssistant();
        using Daemon host = Start(home, "wrong-77c1");

        Assert.Contains("long-lived access token", host.Logged("refused the token"));
        Assert.DoesNotContain("77c1", host.Log);
        Recognize(host, "what time is it", "intent");
    }

    [Fact]
    public async Task A_token_that_is_no_administrators_is_told_apart()
    {
        using var home = new FakeHomeAssistant { IsAdministrator = false };
        using var api = new ApiConnection(new(Login.ParseAddress(home.Url, default), FakeHomeAssistant.Token));
        await api.OpenAsync(TestContext.Current.CancellationToken);

        HarkException fault = await Assert.ThrowsAsync<HarkException>(
            () => HomeFetcher.FetchAsync(api, TestContext.Current.CancellationToken));
        Assert.Contains("not an administrator's", fault.Message);
    }

    [Theory]
    [InlineData("https://ha.example/", "wss://ha.example/api/websocket")]
    [InlineData("ha.example:8123", "ws://ha.example:8123/api/websocket")]
    [InlineData("http://[::1]:8123/config/areas?x=1", "ws://[::1]:8123/api/websocket")]
    [InlineData("ws://proxy.example/core/websocket", "ws://proxy.example/core/websocket")]
    public void An_address_may_be_given_as_a_browser_shows_it(string given, string used) =>
        Assert.Equal(used, Login.ParseAddress(given, default).ToString());

    [Theory]
    [InlineData("{token: s3cret}", "needs a \"url\"")]
    [InlineData("{url: 'http://me:s3cret@ha.example', token: t}", "no name or password")]
    [InlineData("{url: ha.example, token: Bearer s3cret}", "the token alone")]
    [InlineData("{url: ha.example, token-env: s3cret}", "is not set")]
    [InlineData("{url: ha.example, token: s3cret, token-env: X}", "not both")]
    public void A_fault_in_the_settings_shows_no_secret(string keys, string cause)
    {
        HarkException fault = Assert.Throws<HarkException>(
            () => SettingsReader.Parse($"microphone: none\nhome-assistant: {keys}", _scratch.PathOf("hark.yaml")));

        Assert.Equal(2, fault.Line);
        Assert.Contains(cause, fault.Cause);
        Assert.DoesNotContain("s3cret", fault.Message);
    }

    [Fact]
    public void The_service_takes_no_folder_where_it_starts_for_its_own_sentences()
    {
        _scratch.Write("home-assistant/a.yaml", "not: [sentences");
        string config = _scratch.Write("etc/hark.yaml", "grammar: home-assistant\nmicrophone: none");

        Run run = Run.Program("env", ["-C", _scratch.Folder, .. Daemon.HarkHost, "--config", config, "--check"]);
        Assert.True(run.ExitCode == 0, run.Error);
    }

    [Fact]
    public void The_add_on_tells_the_Supervisor_of_its_port_and_leaves_out_faulty_sentences()
    {
        Needs.Program("curl", "curl");
        using var home = new FakeHomeAssistant();

        // Only checking reaches the real program, which would otherwise serve every network of this machine.
        string stub = _scratch.Write("bin/hark-host", $"""
            #!/bin/sh
            [ "$3" = --check ] && exec {string.Join(' ', Daemon.HarkHost.Select(word => $"'{word}'"))} "$@"
            cat "$2"
            """);
        Run.Program("chmod", ["+x", stub]);
        _scratch.Write("own/a.yaml", "intents: {I: {data: [{sentences: [<nothing>]}]}}");
        Run run = Run.Program("env", [
            $"PATH={Path.GetDirectoryName(stub)}:{Environment.GetEnvironmentVariable("PATH")}",
            $"SUPERVISOR_API={home.Url}", $"SUPERVISOR_TOKEN={FakeHomeAssistant.Token}",
            $"HARK_STATE={_scratch.Folder}", $"HARK_SENTENCES={_scratch.PathOf("own")}",
            "sh", Needs.Repository("packaging/add-on/run")]);

        Assert.Contains("undefined rule \"nothing\"", run.Error);
        Assert.StartsWith("grammar: [home-assistant]\n", run.Output);
        Assert.Matches(
            $$"""^Bearer {{FakeHomeAssistant.Token}} {"service": "wyoming", "config": {"uri": "tcp://.+:10300"}.$""",
            Assert.Single(home.Discoveries));
        Assert.Contains(
            $"\nversion: {typeof(Grammar).Assembly.GetName().Version!.ToString(3)}\n",
            File.ReadAllText(Needs.Repository("packaging/add-on/config.yaml")));
    }

    private static WyomingClient Connect(Daemon host) => new(IPEndPoint.Parse(host.Logged("Wyoming server on ")));

    private static string? Transcript(Daemon host, string text)
    {
        using WyomingClient client = Connect(host);
        client.SendAudio(Sounds.Say(text));
        return client.Transcript();
    }

    private static JsonElement Recognize(Daemon host, string text, string? answer, object? context = null)
    {
        using WyomingClient client = Connect(host);
        client.Send("transcript", new { text, context });
        return client.Receive(answer);
    }

    private static bool Knows(Daemon host, string name) =>
        Recognize(host, $"turn on the {name}", null).TryGetProperty("entities", out _);

    private Daemon Start(FakeHomeAssistant home, string token)
    {
        string config = _scratch.Write(
            "hark.yaml",
            $"microphone: none\nwyoming: 127.0.0.1:0\nthreshold: 0\nhome-assistant: {{url: '{home.Url}'}}");
        var host = new Daemon(
            [.. Daemon.HarkHost, "--config", config], ("HASS_TOKEN", token), ("STATE_DIRECTORY", _scratch.Folder));
        host.Logged("hark-host: ready");
        return host;
    }
}
