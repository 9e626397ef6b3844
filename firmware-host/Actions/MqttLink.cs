using System.IO.Hashing;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Text;
using Hark.Devices.Logging;
using Hark.IO.Text;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Hark.Host.Actions;

/// <summary>A connection to a broker that mends itself. It keeps no messages, so none can arrive long after.</summary>
internal sealed class MqttLink : IDisposable
{
    private static readonly TimeSpan RetryDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(50);

    private readonly MqttSettings _settings;
    private readonly string _clientId;
    private readonly ILog _log;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _keeper;
    private volatile Connection? _connection;

    public MqttLink(MqttSettings settings, ILog log)
    {
        (_settings, _log) = (settings, log);

        // With a will, the name outlasts a restart. The broker then ends the old session at once, instead of saying
        // "offline" for it some time after the new one has said "online".
        _clientId = $"hark-{(settings.Availability is { } topic ? LastingId(topic) : Random.Shared.Next()):x8}";
        _keeper = Task.Run(KeepConnectedAsync);
    }

    public bool IsConnected => _connection?.Client.IsConnected is true;

    /// <summary>
    /// Returns once the broker has the message. It waits for a connection until <paramref name="tooLate"/>.
    /// </summary>
    public async Task PublishAsync(string topic, byte[] payload, bool retain, CancellationToken tooLate)
    {
        Connection? connection;
        while ((connection = _connection) is not { Client.IsConnected: true })
        {
            await Task.Delay(Poll, tooLate);
        }

        try
        {
            if (await SendAsync(connection.Client, topic, payload, retain, tooLate) is { } refusal)
            {
                throw new HarkException(null, refusal);
            }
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

    private static int LastingId(string topic)
    {
        const string MachineId = "/etc/machine-id";
        string machine = File.Exists(MachineId) ? TextFile.Read(MachineId) : Environment.MachineName;
        return (int)XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(machine + topic));
    }

    /// <summary>Sends a message, and gives the broker's reason if it refuses. Only MQTT 5 can give one.</summary>
    private static async Task<string?> SendAsync(
        IMqttClient client, string topic, byte[] payload, bool retain, CancellationToken cancel)
    {
        MqttApplicationMessage message = new MqttApplicationMessageBuilder().WithTopic(topic).WithPayload(payload)
            .WithRetainFlag(retain).WithQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).Build();
        MqttClientPublishResult answer = await client.PublishAsync(message, cancel);
        return answer.IsSuccess ? null : $"the broker refused the topic {topic} ({answer.ReasonCode}).";
    }

    private MqttClientOptions Options(MqttProtocolVersion version)
    {
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(_settings.Host, _settings.Port)
            .WithProtocolVersion(version)
            .WithClientId(_clientId)
            .WithCleanSession()
            .WithTimeout(Patience);
        options = _settings.Tls ? options.WithStreamProvider(new MqttTls(_settings)) : options;
        options = _settings.Username is { } user ? options.WithCredentials(user, _settings.Password) : options;
        return _settings.Availability is null
            ? options.Build()
            : options.WithWillTopic(_settings.Availability).WithWillPayload("offline").WithWillRetain()
                .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce).Build();
    }

    private async Task KeepConnectedAsync()
    {
        string? lastFailure = null;
        while (!_stop.IsCancellationRequested)
        {
            string failure = await HoldConnectionAsync(MqttProtocolVersion.V500, () => lastFailure = null);
            if (failure != lastFailure && !_stop.IsCancellationRequested)
            {
                _log.Warning($"MQTT broker {_settings}: {(lastFailure = failure).TrimEnd('.')}. Trying again.");
            }

            await Task.Delay(RetryDelay, _stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Connects, waits for the connection to end, and returns why it did.</summary>
    private async Task<string> HoldConnectionAsync(MqttProtocolVersion version, Action connected)
    {
        using IMqttClient client = new MqttClientFactory().CreateMqttClient();
        var connection = new Connection(client, new(TaskCreationOptions.RunContinuationsAsynchronously));
        client.DisconnectedAsync += _ => Task.FromResult(connection.Ended.TrySetResult());
        (string? refusal, bool mayBeOlder) = await ConnectAsync(client, version);
        if (refusal is not null)
        {
            return mayBeOlder && version == MqttProtocolVersion.V500
                ? await HoldConnectionAsync(MqttProtocolVersion.V311, connected)
                : refusal;
        }

        try
        {
            await AnnounceAsync(client);
            _connection = connection;
            connected();
            _log.Info($"connected to the MQTT broker {_settings}" + (version == MqttProtocolVersion.V500
                ? ""
                : " by MQTT 3.1.1, in which it cannot say that it refuses a message"));
            await connection.Ended.Task.WaitAsync(_stop.Token);
            return "the connection was lost";
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            return $"the connection was lost: {e.GetBaseException().Message}";
        }
        finally
        {
            // With no goodbye, so that the broker publishes the will.
            _connection = null;
        }
    }

    /// <summary>A broker that lacks MQTT 5 says so in the older form, which reads as nonsense, or hangs up.</summary>
    private async Task<(string? Refusal, bool MayBeOlder)> ConnectAsync(IMqttClient client, MqttProtocolVersion version)
    {
        try
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
            patience.CancelAfter(Patience);
            MqttClientConnectResultCode code = (await client.ConnectAsync(Options(version), patience.Token)).ResultCode;
            return (
                code == MqttClientConnectResultCode.Success ? null : $"it refused the login ({code})",
                code is MqttClientConnectResultCode.UnsupportedProtocolVersion
                    or <= MqttClientConnectResultCode.ProtocolError);
        }
        catch (OperationCanceledException)
        {
            return ("it does not answer", false);
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // A broker that is only starting must not be taken for an old one.
            Exception cause = e.GetBaseException();
            return (cause.Message, cause is not (HarkException or AuthenticationException
                or SocketException { SocketErrorCode: not SocketError.ConnectionReset }));
        }
    }

    private async Task AnnounceAsync(IMqttClient client)
    {
        if (_settings is { Discovery: { } discovery, Availability: { } availability })
        {
            await RetainAsync(discovery.ConfigTopic, discovery.Config(availability));
        }

        if (_settings.Availability is not null)
        {
            await RetainAsync(_settings.Availability, [.. "online"u8]);
        }

        async Task RetainAsync(string topic, byte[] payload)
        {
            if (await SendAsync(client, topic, payload, retain: true, _stop.Token) is { } refusal)
            {
                _log.Warning(refusal);
            }
        }
    }

    private sealed record Connection(IMqttClient Client, TaskCompletionSource Ended);
}
