using Hark.Devices.Pins;
using Hark.Host;
using Hark.Host.Actions;
using Hark.Host.Configuration;
using Hark.Host.Loading;
using Hark.Host.Monitoring;

namespace Hark.Devices.Tests;

public sealed class ActionTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly FakePins _pins = new();
    private readonly Recorder _log = new();
    private readonly Counters _counters = new();
    private readonly Board _board;

    public ActionTests() => _board = new Board(() => _pins);

    public void Dispose()
    {
        _board.Dispose();
        _scratch.Dispose();
    }

    [Fact]
    public void Pins_are_set_in_the_order_said_and_a_stop_ends_a_pulse()
    {
        IReadOnlyList<ActionRule> rules = Read("""
            actions:
              - {intent: Go, slots: {room: hall}, gpio: 5, set: on}
              - {slots: {room: den}, gpio: 5, set: off}
              - {slots: {room: door}, gpio: 6, pulse: 3600s, active-low: true}
            """).Rules;
        _board.OpenOutput(5, high: false);
        _board.OpenOutput(6, high: true);
        using (Dispatcher dispatcher = NewDispatcher())
        {
            Array.ForEach(
                ["door", "hall", "den", "den", "Hall", "attic"], room => dispatcher.Dispatch(In(room), rules));
            Wait.Until(() => _counters.ActionsDone.Value == 4 && _pins.History(6) == "10");
        }

        Assert.Equal(("01001", "101"), (_pins.History(5), _pins.History(6)));
    }

    [Fact]
    public void A_slot_reaches_a_program_as_one_untouched_argument_and_as_a_variable()
    {
        const string Room = "a b; $(touch x) \"{text}\" *";
        _scratch.Write("note.sh", "printf '%s\\n' \"$#\" \"$1\" \"$HARK_SLOT_ROOM\" \"$HARK_INTENT\" >noted");
        using Dispatcher dispatcher = NewDispatcher();

        dispatcher.Dispatch(In(Room), Read("actions: [run: [sh, note.sh, 'in {room}', '{level}']]").Rules);

        Wait.Until(() => _counters.ActionsDone.Value == 1);
        Assert.Equal(["2", $"in {Room}", Room, "go"], File.ReadAllLines(_scratch.PathOf("noted")));
    }

    [Fact]
    public void A_hung_program_is_killed_what_waited_for_it_is_dropped_and_the_rest_go_on()
    {
        IReadOnlyList<ActionRule> rules = Read("""
            actions:
              - {slots: {room: hall}, run: [sleep, "1000"], timeout: 1s, expires: 60s}
              - {slots: {room: den}, run: [sleep, "0"], expires: 500ms}
              - {slots: {room: den}, run: ["true"], expires: 60s}
            """).Rules;
        using Dispatcher dispatcher = NewDispatcher();

        dispatcher.Dispatch(In("hall"), rules);
        dispatcher.Dispatch(In("den"), rules);

        Wait.Until(() => _log.Warnings.Count == 2 && _counters.ActionsDone.Value == 1);
        Assert.Contains("it was killed after 1 s", _log.Warnings.First());
        Assert.Matches(
            "^dropped \"go to den\" for .*sleep: it could not be delivered within 0.5 s", _log.Warnings.Last());
    }

    [Fact]
    public void A_reload_leaves_a_pin_as_it_is_and_one_that_fails_changes_nothing()
    {
        const string Relay = "microphone: none\nactions: [{gpio: 5, set: on}]\n";
        using var service = new Service(Load(Relay), _board, _log, _ => { });

        service.Replace(Load(Relay + "led: 6"));
        Assert.Throws<HarkException>(() => service.Replace(Load("microphone: none\nled: 99")));

        Assert.Equal("0", _pins.History(5));

        Setup Load(string text) => Setup.Load(Read(text), _log);
    }

    [Fact]
    public void Text_stays_text_in_a_topic_and_in_a_JSON_payload()
    {
        using var broker = new Broker();
        Settings settings = Read($$"""
            mqtt: {host: 127.0.0.1, port: {{broker.Port}}, username: hark, password: s3cret, ca: {{broker.Authority}}}
            actions: [{publish: "{room}/{level}/set", payload: '{"room": "{room}"}', expires: 60s}]
            """);
        using var link = new MqttLink(settings.Mqtt!, _log);
        using Dispatcher dispatcher = NewDispatcher(link);

        dispatcher.Dispatch(In("$a/#\\"), settings.Rules);

        Assert.Equal("""_a__\/_/set {"room": "$a/#\\"}""", broker.Next());
    }

    [Theory]
    [InlineData(true, "wrong", "refused the login")]
    [InlineData(false, "s3cret", "certificate")]
    public void A_wrong_password_or_an_unknown_certificate_is_reported(bool trusted, string password, string cause)
    {
        using var broker = new Broker();
        string authority =
            trusted ? broker.Authority : _scratch.Write("other.crt", Broker.NewCertificate().Certificate);
        using var link =
            new MqttLink(new("127.0.0.1", broker.Port, "hark", password, Tls: true, authority, null, null), _log);

        Wait.Until(() => !_log.Warnings.IsEmpty);

        Assert.Contains(cause, _log.Warnings.First());
        Assert.False(link.IsConnected);
    }

    private static VoiceCommand In(string room) =>
        new($"go to {room}", "go", new Dictionary<string, object> { ["room"] = room }, 1);

    private Dispatcher NewDispatcher(MqttLink? link = null) => new(() => new Outputs(_board, link), _counters, _log);

    private Settings Read(string text) =>
        SettingsReader.Parse($"grammar: {Sounds.GrammarPath}\n{text}", _scratch.PathOf("hark.yaml"));
}
