using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Hark.Devices.Tests.Rigs;

/// <summary>
/// Mosquitto on loopback. It demands TLS and a password, and keeps messages for a subscriber across restarts.
/// </summary>
internal sealed class Broker : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly string _program = Needs.Installed("/usr/sbin/mosquitto", "mosquitto");
    private Daemon? _process;

    /// <param name="settings">More lines for mosquitto.conf.</param>
    /// <param name="watched">Whether to subscribe, for <see cref="Next"/>.</param>
    public Broker(string settings = "", bool watched = true)
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        (string certificate, string key) = NewCertificate();
        Authority = _scratch.Write("broker.crt", certificate);
        Run.Program("mosquitto_passwd", ["-c", "-b", _scratch.PathOf("passwords"), "hark", "s3cret"]);
        _scratch.Write("mosquitto.conf", $"""
            user {Environment.UserName}
            listener {Port} 127.0.0.1
            certfile {Authority}
            keyfile {_scratch.Write("broker.key", key)}
            password_file {_scratch.PathOf("passwords")}
            persistence true
            persistence_location {_scratch.Folder}/
            {settings}
            """);
        Start();
        if (watched)
        {
            Subscribe("-E");
        }
    }

    public int Port { get; }

    public string Authority { get; }

    /// <summary>The keys under "mqtt" that reach it.</summary>
    public string Login => $"host: 127.0.0.1, port: {Port}, username: hark, password: s3cret, ca: {Authority}";

    public static (string Certificate, string Key) NewCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        using X509Certificate2 signed =
            request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
        return (signed.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
    }

    public void Start()
    {
        _process = new Daemon([_program, "-c", _scratch.PathOf("mosquitto.conf")]);
        _process.Logged(" running");
    }

    public string Logged(string text) => _process!.Logged(text);

    public void Stop()
    {
        _process!.Signal("TERM");
        _process.ExitCode();
    }

    /// <summary>Waits for the next messages, and gives a line with the topic and payload of each.</summary>
    public string Next(int count = 1) => Subscribe("-C", $"{count}", "-v", "-W", "60").TrimEnd();

    public void Dispose()
    {
        _process?.Dispose();
        _scratch.Dispose();
    }

    private string Subscribe(params string[] options) => Run.Program(
        Needs.Program("mosquitto_sub", "mosquitto-clients"),
        [
            "-h", "127.0.0.1", "-p", $"{Port}", "--cafile", Authority, "-u", "hark", "-P", "s3cret",
            "-t", "#", "-q", "1", "-c", "-i", "watcher", .. options,
        ]).Output;
}
