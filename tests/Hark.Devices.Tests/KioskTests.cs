using System.Net;
using System.Net.WebSockets;
using System.Text.Json;
using Hark.Host.Loading;
using Hark.Host.Web;

namespace Hark.Devices.Tests;

public class KioskTests
{
    private const string WithButton = "microphone: testmic\nbutton: web\n";

    [Fact]
    public void The_page_works_by_mouse_keyboard_and_screen_reader()
    {
        using var microphone = new PipeMicrophone();
        using var host = new RunningHost(WithButton, microphone.Variable);
        microphone.Play(Sounds.Quiet(0.5));
        using var browser = new Browser(host.Http.BaseAddress!);
        browser.WaitFor("document.querySelectorAll('#tiles button').length > 5");

        Talk(Sounds.LightsOn, down => browser.Mouse("#talk", down), $"heard.textContent == '{Sounds.LightsOnText}'");
        browser.Screenshot("kiosk.png");
        Talk(Sounds.Dim, down => browser.Key(" ", down), $"heard.textContent == '{Sounds.DimText}'");
        Talk(Sounds.Quiet(1), _ => browser.Evaluate("talk.click()"), "verdict.textContent == 'I heard nothing.'");

        browser.Evaluate("tiles.querySelector('button').focus()");
        browser.Key("Enter", down: true);
        browser.WaitFor("tiles.querySelector('button').classList.contains('chosen')");
        Assert.Equal(browser.Evaluate("heard.textContent"), host.Process.Heard(3));

        string[] roles = [.. browser.Call("Accessibility.getFullAXTree", new { }).GetProperty("nodes").EnumerateArray()
            .Where(node => node.TryGetProperty("name", out _))
            .Select(node => $"{Value(node, "role")}:{Value(node, "name")}")];
        Assert.Superset(
            new HashSet<string> { "button:Hold to talk", "meter:Microphone level", "status:" }, roles.ToHashSet());
        Assert.DoesNotContain("button:", roles);
        Assert.Equal(
            "true", browser.Evaluate("performance.getEntriesByType('resource').every(r => r.name.startsWith(origin))"));

        host.Configure(WithButton + "actions: [{intent: time, run: ['false']}, {intent: dim, run: ['true']}]");
        host.Process.Signal("HUP");
        browser.WaitFor("verdict.textContent == 'Ready'");
        browser.Evaluate(
            "(send => WebSocket.prototype.send = function (text) { send.call(window.line = this, text); })" +
            "(WebSocket.prototype.send)");
        Tap("time", "verdict.textContent.includes('did not work') && !tiles.querySelector('.chosen')");
        Tap("dim", "verdict.textContent.includes('Got it') && !!tiles.querySelector('.chosen')");

        // Which word is doubted depends on the model, so the page is handed the service's message for one.
        RecognitionResult unsure =
            new() { Reason = RejectionReason.NoMatch, DoubtedWord = new("hall", 0, 1, 0.1), DoubtedSlot = "room" };
        byte[] message = KioskMessages.Result(unsure, isPending: false, id: 0, Grammar.Load(Sounds.GrammarPath));
        browser.Evaluate($"line.onmessage({{ data: JSON.stringify({JsonElement.Parse(message)}) }})");
        Assert.Equal("I am not sure which room: “hall”?", browser.Evaluate("verdict.textContent"));

        // With a threshold that nothing reaches, every good guess becomes a question.
        host.Files.Write("home.gram", """
            #JSGF V1.0;
            grammar g;
            public <a> = dim the hall to (thirty {x="<img src=x>"} | thirteen);
            """);
        host.Configure(WithButton + "threshold: 1");
        host.Process.Signal("HUP");
        browser.WaitFor("tiles.textContent.includes('<img src=x>') && !document.querySelector('img')");
        Talk(Sounds.Dim, down => browser.Key(" ", down), "!doubt.hidden");
        browser.Screenshot("kiosk-doubt.png");
        browser.Resize(390, 760);
        object[] features = [new { name = "prefers-color-scheme", value = "dark" }];
        browser.Call("Emulation.setEmulatedMedia", new { features });
        browser.Screenshot("kiosk-phone.png");
        browser.Evaluate("suggestions.querySelector('button').click()");
        Assert.Equal(Sounds.DimText, host.Process.Heard(7));

        host.Process.Signal("TERM");
        browser.WaitFor("trouble.textContent.includes('not answering') && talk.disabled");
        Assert.Equal(0, host.Process.ExitCode());

        static string Value(JsonElement node, string key) => $"{node.GetProperty(key).GetProperty("value")}".Trim();

        void Tap(string words, string outcome)
        {
            browser.Evaluate(
                $"[...tiles.querySelectorAll('button')].find(tile => tile.textContent.includes('{words}')).click()");
            browser.WaitFor(outcome);
        }

        void Talk(float[] sound, Action<bool> hold, string outcome)
        {
            hold(true);
            browser.WaitFor("verdict.textContent == 'Listening…'");
            microphone.Play(sound);
            hold(false);
            browser.WaitFor(outcome);
        }
    }

    [Fact]
    public async Task Other_sites_are_refused_and_a_page_that_vanishes_or_floods_does_no_harm()
    {
        using var microphone = new PipeMicrophone();
        using var host = new RunningHost(WithButton, microphone.Variable);
        Assert.Contains("403", Assert.Throws<WebSocketException>(() => host.OpenPage("http://other.example")).Message);
        using var rebound = new HttpRequestMessage(HttpMethod.Get, "/") { Headers = { Host = "other.example" } };
        using HttpResponseMessage answer = await host.Http.SendAsync(rebound, TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.Forbidden, answer.StatusCode);

        using (JsonSocket vanishing = host.OpenPage())
        {
            vanishing.Send("press");
            vanishing.Next("listening", "True");
            microphone.Play(Sounds.LightsOn);
        }

        using JsonSocket flooding = host.OpenPage();
        flooding.Send(new string('x', Kiosk.MaxMessageBytes + 1));
        Wait.Until(() => flooding.Closed.IsCompleted && host.Metric("hark_kiosk_viewers") == 0);

        using JsonSocket page = host.OpenPage($"http://{host.Http.BaseAddress!.Authority}");
        page.Send("choose what time is it");
        Assert.Equal("what time is it", host.Process.Heard(0));
    }

    [Fact]
    public void The_tiles_show_every_room_and_every_intent()
    {
        Grammar grammar = Grammar.Load(Sounds.GrammarPath);

        GrammarMatch[] shown = [.. Menu.DrawnFrom(grammar).Tiles.Select(tile => grammar.Match(tile.Text)!)];

        Assert.Equal(5, shown.SelectMany(match => match.Slots).Distinct().Count(slot => slot.Key == "room"));
        Assert.Equal(grammar.Intents, shown.Select(match => match.Intent).Distinct());
    }

    [Theory]
    [InlineData("127.0.0.1:8080", null, true)]
    [InlineData("[::1]:8080", "http://[::1]:8080", true)]
    [InlineData("raspberrypi.local", "https://raspberrypi.local", true)]
    [InlineData("localhost:8080", "http://localhost:3000", false)]
    [InlineData("localhost:8080", "null", false)]
    [InlineData("pi.local.example:8080", "http://pi.local.example:8080", false)]
    public void Only_the_kiosks_own_origin_under_a_local_name_is_served(string host, string? origin, bool served)
    {
        Assert.Equal(served, SameSite.Objection(new(host), origin) is null);
    }

    [Theory]
    [InlineData(0.45, 0.35, 2)]
    [InlineData(0.45, 0.05, 1)]
    [InlineData(0.05, 0.04, 0)]
    public void Only_plausible_guesses_close_to_the_best_are_suggested(double best, double second, int suggested)
    {
        Alternative guess = new("", null, new Dictionary<string, object>(), best);
        RecognitionResult result =
            new() { Confidence = best, Alternatives = [guess, guess with { Confidence = second }] };

        Assert.Equal(suggested, KioskMessages.Suggestions(result).Count());
    }
}
