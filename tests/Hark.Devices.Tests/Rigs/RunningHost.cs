using System.Globalization;
using System.Net;

namespace Hark.Devices.Tests.Rigs;

/// <summary>
/// The real <c>hark-host</c>, with a copy of the sample grammar, and its web port on a free loopback port.
/// </summary>
internal sealed class RunningHost : IDisposable
{
    public RunningHost(string settings, params (string, string)[] environment)
    {
        File.Copy(Sounds.GrammarPath, Files.PathOf("home.gram"));
        Process = new Daemon([.. Daemon.HarkHost, "--config", Configure(settings)], environment);
        Process.Logged("hark-host: ready");
        Http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Process.Logged("kiosk on ")),
        };
    }

    public Scratch Files { get; } = new();

    public Daemon Process { get; }

    public HttpClient Http { get; }

    public IPEndPoint Wyoming => IPEndPoint.Parse(Process.Logged("Wyoming server on "));

    public string Configure(string settings) =>
        Files.Write("hark.yaml", $"grammar: home.gram\nweb: 127.0.0.1:0\n{settings}");

    public HttpStatusCode Health() => Http.GetAsync("health").Result.StatusCode;

    public double Metric(string name) => double.Parse(
        Http.GetStringAsync("metrics").Result.Split('\n').Single(line => line.Split(' ')[0] == name).Split(' ')[1],
        CultureInfo.InvariantCulture);

    /// <summary>Connects as the kiosk page does.</summary>
    public JsonSocket OpenPage(string? origin = null) =>
        new(new Uri($"ws://{Http.BaseAddress!.Authority}/socket"), origin);

    public void Dispose()
    {
        Http.Dispose();
        Process.Dispose();
        Files.Dispose();
    }
}
