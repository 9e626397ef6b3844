using System.Net;
using Makaretu.Dns;

namespace Hark.Host.Discovery;

/// <summary>What DNS-SD (RFC 6763) says of one service, and the answers that it makes of that.</summary>
/// <param name="type">Such as "_wyoming._tcp".</param>
/// <param name="label">Names both the instance and its host, and must be unique on the network.</param>
/// <param name="port">Where it is served.</param>
internal sealed class ServiceRecords(string type, string label, int port)
{
    // The top bit of the class says that a record replaces all others of its name and type.
    private const DnsClass Unique = (DnsClass)0x8001;

    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan PlainLifetime = TimeSpan.FromSeconds(10);

    public byte[] Announcement(IPAddress address) => Response(Records(address, Lifetime, Unique), []).ToByteArray();

    /// <summary>Withdraws the service. Its type may have other instances, so that stays.</summary>
    public byte[] Goodbye(IPAddress address) =>
        Response(Records(address, TimeSpan.Zero, Unique)[1..], []).ToByteArray();

    /// <summary>The answer to a packet, or null when it asks for nothing of ours that the asker lacks.</summary>
    /// <param name="packet">Anything at all.</param>
    /// <param name="address">Ours, on the network that it came from.</param>
    /// <param name="isPlainDns">It came from another port than mDNS's, and so from an ordinary resolver.</param>
    public byte[]? Answer(byte[] packet, IPAddress address, bool isPlainDns)
    {
        if (ReadQuery(packet) is not { } query)
        {
            return null;
        }

        ResourceRecord[] all =
            isPlainDns ? Records(address, PlainLifetime, DnsClass.IN) : Records(address, Lifetime, Unique);
        ResourceRecord[] asked = Array.FindAll(all, record => IsAsked(record) && !IsKnown(record));
        Message response = Response(asked, all.Where(record => record is not PTRRecord && !asked.Contains(record)));
        if (isPlainDns)
        {
            response.Id = query.Id;
            response.Questions.AddRange(query.Questions.Where(question => asked.Any(Fits(question))).Take(1));
        }

        return asked is [] ? null : response.ToByteArray();

        static Func<ResourceRecord, bool> Fits(Question question) =>
            record => question.Name == record.Name && (question.Type == record.Type || question.Type == DnsType.ANY);

        bool IsAsked(ResourceRecord record) => query.Questions.Exists(question => Fits(question)(record));

        bool IsKnown(ResourceRecord record) => record is PTRRecord ours && query.Answers.OfType<PTRRecord>()
            .Any(known => known.Name == ours.Name && known.DomainName == ours.DomainName && known.TTL >= Lifetime / 2);
    }

    private static Message? ReadQuery(byte[] packet)
    {
        // Most packets are other hosts' responses, which the first bit of the flags tells.
        if (packet.Length < Message.MinLength || packet[2] >= 0x80)
        {
            return null;
        }

        try
        {
            return new Message().Read(packet) is Message { Opcode: MessageOperation.Query } query ? query : null;
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            // The library has no exception of its own for a faulty packet.
            return null;
        }
    }

    private static Message Response(IEnumerable<ResourceRecord> answers, IEnumerable<ResourceRecord> more) =>
        new() { QR = true, AA = true, Answers = [.. answers], AdditionalRecords = [.. more] };

    private ResourceRecord[] Records(IPAddress address, TimeSpan lifetime, DnsClass own)
    {
        DomainName service = $"{type}.local", instance = $"{label}.{type}.local", host = $"{label}.local";
        return
        [
            new PTRRecord { Name = "_services._dns-sd._udp.local", DomainName = service, TTL = lifetime },
            new PTRRecord { Name = service, DomainName = instance, TTL = lifetime },
            new SRVRecord { Name = instance, Target = host, Port = (ushort)port, Class = own, TTL = lifetime },
            new TXTRecord { Name = instance, Strings = [""], Class = own, TTL = lifetime },
            new ARecord { Name = host, Address = address, Class = own, TTL = lifetime },
        ];
    }
}
