using System.Net;
using Hark.Host.Discovery;
using Makaretu.Dns;

namespace Hark.Devices.Tests;

public class MdnsTests
{
    private static readonly IPAddress Address = IPAddress.Parse("192.0.2.1");
    private static readonly ServiceRecords Records = new("_wyoming._tcp", "hark-1", 10300);

    [Fact]
    public void Avahi_on_another_host_finds_the_service_and_sees_it_leave()
    {
        Needs.Installed("/usr/sbin/avahi-daemon", "avahi-daemon");
        Needs.Program("avahi-browse", "avahi-utils");
        Needs.Program("dbus-daemon", "dbus");
        Needs.Program("ip", "iproute2");
        Assert.SkipUnless(Environment.IsPrivilegedProcess, "needs to be root, to make network namespaces");
        using var scratch = new Scratch();

        Run run = Run.Program("unshare", [
            "--net", "--mount", "--pid", "--fork", "--kill-child", "--mount-proc", "sh",
            Needs.Repository("tests/Hark.Devices.Tests/Rigs/browse-mdns"), scratch.Folder, .. Daemon.HarkHost]);

        Assert.True(run.ExitCode == 0, run.Output + run.Error);
        Assert.Matches(@"(?m)^=;there;IPv4;(hark-\w+);_wyoming._tcp;local;\1.local;192.0.2.1;10300;", run.Output);
        Assert.Matches(@"(?m)^-;there;IPv4;hark-\w+;_wyoming._tcp", run.Output);
    }

    [Fact]
    public void Only_what_the_asker_lacks_is_answered()
    {
        Message query = Query("_WYOMING._tcp.local");
        var answer = (Message)new Message().Read(Records.Answer(query.ToByteArray(), Address, isPlainDns: true));
        Assert.Equal((7, 1, 3), (answer.Id, answer.Answers.Count, answer.AdditionalRecords.Count));

        Assert.Null(Records.Answer(Query("_http._tcp.local").ToByteArray(), Address, isPlainDns: false));
        Assert.Null(Records.Answer(Records.Announcement(Address), Address, isPlainDns: false));
        query.Answers.Add(
            new PTRRecord { Name = "_wyoming._tcp.local", DomainName = "hark-1._wyoming._tcp.local" });
        Assert.Null(Records.Answer(query.ToByteArray(), Address, isPlainDns: false));
    }

    [Fact]
    public void A_damaged_query_is_answered_or_passed_over()
    {
        byte[] sound = Query("_wyoming._tcp.local").ToByteArray();
        int rounds = Fuzz.Rounds(2000);
        int answered = Enumerable.Range(0, rounds)
            .Count(seed => Records.Answer(Fuzz.Bytes(sound, new Random(seed)), Address, seed % 2 == 0) is not null);
        Assert.InRange(answered, 1, rounds - 1);
    }

    private static Message Query(string name) =>
        new() { Id = 7, Questions = { new Question { Name = name, Type = DnsType.PTR } } };
}
