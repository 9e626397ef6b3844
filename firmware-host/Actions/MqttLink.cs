using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Hark.Devices.Logging;
using Hark.IO.Text;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Hark.Host.Actions;

/// <summary>The broker, and how to log in to it. The last three are paths of PEM files.</summary>
internal sealed record MqttSettings(
    string Host, int Port, string? Username, string? Password, bool Tls,
    string? Authority, string? Certificate, string? Key)
{
    public override string ToString() => $"{Host}:{Port}";
}

/// <summary>A connection to a broker that mends itself. It keeps no messages, so none can arrive long after.</summary>
internal sealed class MqttLink : IDisposable
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    private readonly MqttSettings _settings;
    private readonly MqttClientOptions _options;
    private readonly ILog _log;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _keeper;
    private volatile Connection? _connection;

    public MqttLink(MqttSettings settings, ILog log)
    {
        (_settings, _log) = (settings, log);
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Host, settings.Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"hark-{Random.Shared.Next():x8}")
            .WithCleanSession()
            .WithTimeout(Patience);
        options = settings.Username is null ? options : options.WithCredentials(settings.Username, settings.Password);
        _options = (settings.Tls ? options.WithTlsOptions(TlsOptions(settings)) : options).Build();
        _keeper = Task.Run(KeepConnectedAsync);
    }

    public bool IsConnected => _connection?.Client.IsConnected is true;

    /// <summary>
    /// Returns once the broker has the message. It waits for a connection until <paramref name="tooLate"/>.
    /// </summary>
    public async Task PublishAsync(string topic, byte[] payload, bool retain, CancellationToken tooLate)
    {
        MqttApplicationMessage message = new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload)
            .WithRetainFlag(retain).WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).Build();
        Connection? connection;
        while ((connection = _connection) is not { Client.IsConnected: true })
        {
            await Task.Delay(Poll, tooLate);
        }

        try
        {
            await connection.Client.PublishAsync(message, tooLate);
        }
        catch (Exception e) when (e is MqttCommunicationException or OperationCanceledException)
        {
            // Left open, TCP would go on trying, and deliver the command whenever the network came back. Nor is it
            // sent again, since the broker may have it: a door must not open twice.
            connection.Ended.TrySetResult();
            tooLate.ThrowIfCancellationRequested();
            throw new HarkException(null, $"the broker did not confirm it: {e.Message}");
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _keeper.Wait();
        _stop.Dispose();
    }

    private static MqttClientTlsOptions TlsOptions(MqttSettings settings)
    {
        MqttClientTlsOptionsBuilder tls = new MqttClientTlsOptionsBuilder().UseTls().WithTargetHost(settings.Host)
            .WithRevocationMode(X509RevocationMode.NoCheck);
        string? file = settings.Authority;
        try
        {
            if (file is not null)
            {
                var trusted = new X509Certificate2Collection();
                trusted.ImportFromPem(TextFile.Read(file));
                tls.WithTrustChain(trusted.Count > 0 ? trusted : throw new CryptographicException("it holds none."));
            }

            if ((file = settings.Certificate) is not null)
            {
                tls.WithClientCertificates(
                    new[] { X509Certificate2.CreateFromPem(TextFile.Read(file), TextFile.Read(settings.Key ?? file)) });
            }
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new HarkException(file, $"cannot read a PEM certificate from the file: {e.Message}");
        }

        return tls.Build();
    }

    private async Task KeepConnectedAsync()
    {
        string? lastFailure = null;
        while (!_stop.IsCancellationRequested)
        {
            string failure = await HoldConnectionAsync(() => lastFailure = null);
            if (failure != lastFailure && !_stop.IsCancellationRequested)
            {
                _log.Warning($"MQTT broker {_settings}: {(lastFailure = failure).TrimEnd('.')}. Trying again.");
            }

            await Task.Delay(RetryDelay, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Connects, waits for the connection to end, and returns why it did.</summary>
    private async Task<string> HoldConnectionAsync(Action connected)
    {
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        var connection = new Connection(client, new(TaskCreationOptions.RunContinuationsAsynchronously));
        client.DisconnectedAsync += _ => Task.FromResult(connection.Ended.TrySetResult());
        try
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
            patience.CancelAfter(Patience);
            MqttClientConnectResult answer = await client.ConnectAsync(_options, patience.Token);
            if (answer.ResultCode != MqttClientConnectResultCode.Success)
            {
                return $"it refused the login ({answer.ResultCode})";
            }

            _connection = connection;
            connected();
            _log.Info($"connected to the MQTT broker {_settings}");
            await connection.Ended.Task.WaitAsync(_stop.Token);
            return "the connection was lost";
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return e is OperationCanceledException ? "it does not answer" : e.GetBaseException().Message;
        }
        finally
        {
            _connection = null;
        }
    }

    private sealed record Connection(IMqttClient Client, TaskCompletionSource Ended);
}
