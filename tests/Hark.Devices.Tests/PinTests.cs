using System.ComponentModel;
using System.Device.Gpio;
using Hark.Devices.Pins;
using Hark.Host;
using Hark.Host.Actions;
using Hark.Host.Configuration;
using Hark.Host.Loading;

namespace Hark.Devices.Tests;

/// <summary>What needs no kernel driver. tests/gpio-guest tries the same faults on a real one.</summary>
public sealed class PinTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly FakeChip _chip = new();
    private readonly Recorder _log = new();
    private readonly Board _board;

    public PinTests() => _board = new Board(() => new ChipDriver(_chip, _log));

    public void Dispose()
    {
        _board.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void An_active_low_output_is_requested_with_its_resting_level()
    {
        _board.OpenOutput(5, high: true);

        Assert.Equal(["5=1"], _chip.Calls);
    }

    [Fact]
    public void A_line_that_a_dying_process_holds_is_waited_for_and_a_refused_one_can_be_asked_for_again()
    {
        Array.ForEach([Errno.Busy, Errno.Busy, Errno.NotPermitted], _chip.Failures.Enqueue);

        Assert.Contains("not permitted", Assert.Throws<HarkException>(() => _board.OpenOutput(5, true)).Message);
        _board.OpenOutput(5, high: true);

        Assert.Equal(["5=1"], _chip.Calls);
        Assert.Contains("lines 0 to 7", Assert.Throws<HarkException>(() => _board.OpenOutput(8, true)).Message);
    }

    [Fact]
    public void The_button_outlives_an_interrupted_wait_and_a_lost_chip_is_reported()
    {
        using var pins = new GpioController(new ChipDriver(_chip, _log));
        using var button = new PushToTalkButton(2, pins);
        _chip.Failures.Enqueue(Errno.Interrupted);
        Wait.Until(() => _chip.Failures.IsEmpty);

        _chip.Switch(closed: true);
        Wait.Until(() => button.IsPressed);

        _chip.Failures.Enqueue(19);
        Wait.Until(() => !_log.Warnings.IsEmpty);
        Assert.Equal(["cannot read GPIO 2 any more: No such device."], _log.Warnings);
    }

    [Fact]
    public void Without_permission_the_device_and_a_group_are_named_and_no_other_chip_stands_in()
    {
        string[] paths = [_scratch.Write("gpiochip10", ""), _scratch.Write("gpiochip2", "")];
        IGpioChip Open(string label) => HeaderChip.Open(
            paths, path => path == paths[0] ? new FakeChip(label) : throw new Win32Exception(Errno.AccessDenied));

        Assert.Matches(
            @"^no permission for .*gpiochip2\. .* group (\S+?),? .*usermod -aG \1 ",
            Assert.Throws<IOException>(() => Open("expander")).Message);
        Assert.Equal("pinctrl-rp1", Open("pinctrl-rp1").Label);
    }

    [Fact]
    public void A_service_notes_its_outputs_and_rests_them_when_it_stops()
    {
        using var guard = new PinGuard(["true"], _scratch.Folder, _log);
        Setup setup = Load("microphone: none\nactions: [{gpio: 5, set: on, active-low: true}, {gpio: 6, set: on}]");

        using (new Service(setup, _board, _log, _ => { }, guard))
        {
            Assert.Equal(["5=high", "6=low"], PinGuard.ReadNote(_scratch.Folder));
            _board.Write(5, high: false);
        }

        Assert.Equal(["5=1", "5=0", "5=1", "5 free"], _chip.Calls.Where(call => call[0] == '5'));
        Assert.Empty(PinGuard.ReadNote(_scratch.Folder));
    }

    [Fact]
    public void When_the_service_vanishes_its_guard_has_the_latest_outputs_put_at_rest()
    {
        string said = _scratch.PathOf("said"), script = _scratch.Write("a host.sh", $"echo \"$@\" >'{said}'");
        using (var guard = new PinGuard(["sh", script], null, _log))
        {
            guard.Watch([new(4, High: false)]);
            guard.Watch([new(5, High: true), new(6, High: false)]);
        }

        Wait.Until(() => File.Exists(said) && File.ReadAllText(said).EndsWith('\n'));
        Assert.Equal("--rest-pins 5=high 6=low\n", File.ReadAllText(said));
    }

    [Fact]
    public void One_pin_that_fails_does_not_keep_the_others_from_their_rest()
    {
        Assert.Throws<HarkException>(
            () => RestingPin.RestAll(_board, [RestingPin.Parse("99=low"), RestingPin.Parse("5=high")]));

        Assert.Equal(["5=1"], _chip.Calls);
    }

    [Fact]
    public void The_unit_rests_the_pins_and_the_manual_tells_of_its_private_tmp()
    {
        string[] unit = File.ReadAllLines(Needs.Repository("firmware-host/packaging/hark.service"));

        Assert.Subset(
            unit.ToHashSet(),
            new HashSet<string> { "ExecStopPost=/usr/bin/hark-host --rest-pins", "RuntimeDirectory=hark" });
        Assert.Equal(
            unit.Contains("PrivateTmp=yes"),
            File.ReadAllText(Needs.Repository("docs/pi.md")).Contains("`/tmp` is private"));
    }

    [Theory]
    [InlineData("500", "hark.yaml:3:28: \"pulse: 500\" means 500 seconds. Write 500s if so, or else 500ms.")]
    [InlineData("500s", "")]
    [InlineData("500ms", "")]
    [InlineData("2", "")]
    public void A_long_time_without_a_unit_gets_a_warning(string time, string expected)
    {
        Load($"microphone: none\nactions: [{{gpio: 5, pulse: {time}}}]");

        Assert.Equal(expected, Path.GetFileName(string.Concat(_log.Warnings)));
    }

    private Setup Load(string text) =>
        Setup.Load(SettingsReader.Parse($"grammar: {Sounds.GrammarPath}\n{text}", _scratch.PathOf("hark.yaml")), _log);
}
