using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Hark.IO.Text;
using MQTTnet.Channel;

namespace Hark.Host.Actions;

/// <summary>
/// A TLS tunnel to the broker, through which MQTTnet speaks as over plain TCP: its own TLS cannot send a client
/// certificate's intermediates. The PEM files are read for each connection.
/// </summary>
internal sealed class MqttTls(MqttSettings settings) : IMqttClientStreamProvider
{
    private const int MaxPemBytes = 1 << 20;

    /// <summary>Throws unless the PEM files can be used, and gives a hash of what they hold.</summary>
    public string Check()
    {
        Options();
        string?[] files = [settings.Authority, settings.Certificate, settings.Key];
        string all = string.Concat(files.OfType<string>().Select(Read));
        return all.Length == 0 ? "" : Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(all)));
    }

    public async Task<Stream> ConnectAsync(EndPoint brokerEndPoint, CancellationToken cancellationToken)
    {
        SslClientAuthenticationOptions options = Options();
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, LingerState = new(true, 0) };
        SslStream? tunnel = null;
        try
        {
            await socket.ConnectAsync(settings.Host, settings.Port, cancellationToken);
            tunnel = new SslStream(new NetworkStream(socket, ownsSocket: true));
            await tunnel.AuthenticateAsClientAsync(options, cancellationToken);
            return tunnel;
        }
        catch
        {
            tunnel?.Dispose();
            socket.Dispose();
            throw;
        }
    }

    private static string Read(string path) => TextFile.Read(path, maxBytes: MaxPemBytes);

    private static X509Certificate2Collection ReadCertificates(string path)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPem(Read(path));
        }
        catch (CryptographicException e)
        {
            throw new HarkException(path, $"a PEM certificate in the file is damaged: {e.Message}");
        }

        return certificates.Count > 0 ? certificates : throw new HarkException(
            path, "the file holds no PEM certificate, which begins with -----BEGIN CERTIFICATE-----.");
    }

    private SslClientAuthenticationOptions Options()
    {
        var trust = new X509ChainPolicy { RevocationMode = X509RevocationMode.NoCheck };
        if (settings.Authority is not null)
        {
            trust.TrustMode = X509ChainTrustMode.CustomRootTrust;
            trust.CustomTrustStore.AddRange(ReadCertificates(settings.Authority));
        }

        return new SslClientAuthenticationOptions
        {
            TargetHost = settings.Host,
            CertificateChainPolicy = trust,
            ClientCertificateContext = settings.Certificate is { } path ? ReadIdentity(path) : null,

            // A resumed session would go on under the certificate from before a renewal.
            AllowTlsResume = false,
        };
    }

    private SslStreamCertificateContext ReadIdentity(string path)
    {
        X509Certificate2Collection chain = ReadCertificates(path);
        string keyPath = settings.Key ?? path;
        try
        {
            var own = X509Certificate2.CreateFromPem(chain[0].ExportCertificatePem(), Read(keyPath));
            chain.RemoveAt(0);
            return SslStreamCertificateContext.Create(own, chain, offline: true);
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new HarkException(
                keyPath, $"the file holds no unencrypted PEM key for the first certificate in {path}.");
        }
    }
}
