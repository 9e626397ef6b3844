using System.IO.Hashing;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using Hark.Devices.Logging;

namespace Hark.Host.Discovery;

/// <summary>
/// Makes a service known by multicast DNS (RFC 6762), over IPv4, on just those networks where it can be reached. It
/// shares the port with Avahi or any other responder.
/// </summary>
internal sealed class MdnsResponder : IDisposable
{
    private const int MaxPacketBytes = 9000;
    private const int Announcements = 2;

    private static readonly IPEndPoint Group = new(IPAddress.Parse("224.0.0.251"), 5353);
    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ScanInterval = TimeSpan.FromSeconds(5);

    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp);
    private readonly Dictionary<int, Link> _links = [];
    private readonly Lock _lock = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly IPAddress _served;
    private readonly ServiceRecords _records;

    /// <summary>A failure gets a warning, since the service can still be added by its address.</summary>
    public MdnsResponder(string type, IPEndPoint service, ILog log)
    {
        string label = LabelFor(service);
        (_served, _records) = (service.Address, new ServiceRecords(type, label, service.Port));
        try
        {
            _socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            _socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.PacketInformation, true);
            _socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.MulticastTimeToLive, byte.MaxValue);
            _socket.Bind(new IPEndPoint(IPAddress.Any, Group.Port));
        }
        catch (SocketException e)
        {
            log.Warning($"cannot announce {type} by mDNS: {e.Message}.");
            return;
        }

        log.Info($"announcing {label}.{type}.local by mDNS");
        _ = AnnounceAsync(_stop.Token);
        _ = AnswerAsync(_stop.Token);
    }

    /// <summary>Whether others on an IPv4 network could reach a service at this address.</summary>
    public static bool Suits(IPAddress address) =>
        address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(address);

    public void Dispose()
    {
        _stop.Cancel();
        lock (_lock)
        {
            foreach (Link link in _links.Values)
            {
                Send(_records.Goodbye(link.Address), link, Group);
            }

            _links.Clear();
            _socket.Dispose();
        }

        _stop.Dispose();
    }

    /// <summary>Home Assistant knows a service by its name, so this one is the same at each start.</summary>
    private static string LabelFor(IPEndPoint service)
    {
        const string IdFile = "/etc/machine-id";
        string machine = Environment.MachineName + (File.Exists(IdFile) ? File.ReadAllText(IdFile) : "");
        return $"hark-{XxHash32.HashToUInt32(Encoding.UTF8.GetBytes($"{machine}{service}")):x8}";
    }

    /// <summary>Networks come up after the service at boot, and addresses change, so it keeps looking.</summary>
    private async Task AnnounceAsync(CancellationToken stop)
    {
        while (true)
        {
            bool repeats = false;
            lock (_lock)
            {
                stop.ThrowIfCancellationRequested();
                Scan();
                foreach (Link link in _links.Values.Where(link => link.Announced < Announcements))
                {
                    Send(_records.Announcement(link.Address), link, Group);
                    repeats |= ++link.Announced < Announcements;
                }
            }

            await Task.Delay(repeats ? LeastInterval : ScanInterval, stop);
        }
    }

    private void Scan()
    {
        Dictionary<int, IPAddress> found;
        try
        {
            found = FindNetworks();
        }
        catch (NetworkInformationException)
        {
            return;
        }

        foreach (Link gone in _links.Values.Where(link => !link.Address.Equals(found.GetValueOrDefault(link.Index))))
        {
            _links.Remove(gone.Index);
            TrySet(SocketOptionName.DropMembership, gone.Index);
        }

        foreach ((int index, IPAddress address) in found)
        {
            if (!_links.ContainsKey(index) && TrySet(SocketOptionName.AddMembership, index))
            {
                _links[index] = new Link(index, address);
            }
        }
    }

    /// <summary>The served address on each interface. Loopback counts only where there is nothing else.</summary>
    private Dictionary<int, IPAddress> FindNetworks()
    {
        var found = (
            from network in NetworkInterface.GetAllNetworkInterfaces()
            where network.SupportsMulticast && network.OperationalStatus != OperationalStatus.Down
            let properties = network.GetIPProperties()
            let address = properties.UnicastAddresses.Select(own => own.Address).FirstOrDefault(own =>
                _served.Equals(IPAddress.Any) ? own.AddressFamily == AddressFamily.InterNetwork : own.Equals(_served))
            where address is not null
            select (properties.GetIPv4Properties().Index, Address: address)).ToList();
        _ = found.Exists(one => Suits(one.Address)) ? found.RemoveAll(one => !Suits(one.Address)) : 0;
        return found.DistinctBy(one => one.Index).ToDictionary();
    }

    private bool TrySet(SocketOptionName membership, int index)
    {
        try
        {
            _socket.SetSocketOption(SocketOptionLevel.IP, membership, new MulticastOption(Group.Address, index));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private async Task AnswerAsync(CancellationToken stop)
    {
        byte[] buffer = new byte[MaxPacketBytes];
        while (true)
        {
            try
            {
                SocketReceiveMessageFromResult packet = await _socket.ReceiveMessageFromAsync(buffer, Group, stop);

                // What was sent to the group comes from this network. Anything else could come from anywhere.
                if (packet.PacketInformation.Address.Equals(Group.Address))
                {
                    Answer(
                        buffer[..packet.ReceivedBytes],
                        packet.PacketInformation.Interface,
                        (IPEndPoint)packet.RemoteEndPoint);
                }
            }
            catch (SocketException)
            {
                await Task.Delay(LeastInterval, stop);
            }
        }
    }

    private void Answer(byte[] packet, int index, IPEndPoint asker)
    {
        lock (_lock)
        {
            bool isPlainDns = asker.Port != Group.Port;
            if (_links.TryGetValue(index, out Link? link) && (isPlainDns || link.MayAnswer)
                && _records.Answer(packet, link.Address, isPlainDns) is { } answer)
            {
                Send(answer, link, isPlainDns ? asker : Group);
                link.LastAnswer = isPlainDns ? link.LastAnswer : TimeProvider.System.GetTimestamp();
            }
        }
    }

    private void Send(byte[] packet, Link link, IPEndPoint to)
    {
        try
        {
            _socket.SetSocketOption(
                SocketOptionLevel.IP, SocketOptionName.MulticastInterface, link.Address.GetAddressBytes());
            _socket.SendTo(packet, to);
        }
        catch (SocketException)
        {
            // The network has just gone. The next scan finds that out.
        }
    }

    private sealed record Link(int Index, IPAddress Address)
    {
        public int Announced { get; set; }

        public long LastAnswer { get; set; }

        /// <summary>Every host on the network has heard the last answer.</summary>
        public bool MayAnswer => TimeProvider.System.GetElapsedTime(LastAnswer) >= LeastInterval / 4;
    }
}
