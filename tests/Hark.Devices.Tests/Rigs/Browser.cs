using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hark.Devices.Tests.Rigs;

/// <summary>Headless Chromium with one page, driven through the DevTools protocol.</summary>
internal sealed class Browser : IDisposable
{
    private readonly Scratch _profile = new();
    private readonly Daemon _process;
    private readonly JsonSocket _socket;
    private readonly string? _session;
    private int _calls;

    public Browser(Uri page)
    {
        _process = new Daemon(
        [
            Needs.Program("chromium", "chromium"), "--headless", "--no-sandbox", "--disable-gpu", "--no-proxy-server",
            "--disable-background-networking", "--disable-component-update", "--remote-debugging-port=0",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", $"--user-data-dir={_profile.Folder}",
        ]);
        _socket = new JsonSocket(new Uri(_process.Logged("DevTools listening on ")));
        string targetId = Call("Target.createTarget", new { url = page }).GetProperty("targetId").GetString()!;
        _session = Call("Target.attachToTarget", new { targetId, flatten = true }).GetProperty("sessionId").GetString();
        Call("Emulation.setFocusEmulationEnabled", new { enabled = true });
        Resize(1024, 600);
    }

    public JsonElement Call(string method, object arguments)
    {
        JsonNode call = JsonSerializer.SerializeToNode(new { id = ++_calls, method, @params = arguments })!;
        if (_session is not null)
        {
            call["sessionId"] = _session;
        }

        _socket.Send(call.ToJsonString());
        JsonElement answer = _socket.Next("id", $"{_calls}");
        Assert.True(answer.TryGetProperty("result", out JsonElement result), answer.ToString());
        return result;
    }

    public string Evaluate(string expression) => Call("Runtime.evaluate", new { expression = $"String({expression})" })
        .GetProperty("result").TryGetProperty("value", out JsonElement value) ? value.GetString()! : "";

    public void WaitFor(string condition) =>
        Wait.Until(() => Evaluate(condition) == "true", () => $"{condition}\n{Evaluate("document.body.innerText")}");

    public void Key(string key, bool down) => Call(
        "Input.dispatchKeyEvent",
        new { type = down ? "keyDown" : "keyUp", key, text = key == "Enter" ? "\r" : key });

    public void Mouse(string selector, bool down)
    {
        string box = $"document.querySelector('{selector}').getBoundingClientRect()";
        JsonElement x = JsonElement.Parse(Evaluate($"{box}.x + 20")), y = JsonElement.Parse(Evaluate($"{box}.y + 20"));
        string type = down ? "mousePressed" : "mouseReleased";
        Call("Input.dispatchMouseEvent", new { type, x, y, button = "left", clickCount = 1 });
    }

    public void Resize(int width, int height) =>
        Call("Emulation.setDeviceMetricsOverride", new { width, height, deviceScaleFactor = 1, mobile = false });

    /// <summary>Saves a picture in the folder that <c>HARK_SCREENSHOTS</c> names, if it names one.</summary>
    public void Screenshot(string name)
    {
        if (Environment.GetEnvironmentVariable("HARK_SCREENSHOTS") is { } folder)
        {
            byte[] picture = Call("Page.captureScreenshot", new { }).GetProperty("data").GetBytesFromBase64();
            File.WriteAllBytes(Path.Combine(folder, name), picture);
        }
    }

    public void Dispose()
    {
        _socket.Send("""{"id":0,"method":"Browser.close"}""");
        _process.ExitCode();
        _socket.Dispose();
        _profile.Dispose();
    }
}
