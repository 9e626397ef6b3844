using System.Text;
using Hark.Host.Actions;
using Hark.Host.Configuration;
using Hark.Host.Loading;

namespace Hark.Devices.Tests;

public sealed class SettingsTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public SettingsTests() => File.Copy(Sounds.GrammarPath, _scratch.PathOf("home.gram"));

    private static string Packaged => File.ReadAllText(Needs.Repository("firmware-host/packaging/hark.yaml"));

    private static string PackagedWithEverythingOn => string.Join('\n', Packaged.Split('\n')
        .Select(line => line is ['#', not ' ', ..] or ['#', ' ', ' ', ..] ? line[1..] : line));

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_packaged_file_opens_no_port_and_its_examples_work_on_loopback()
    {
        Settings plain = Load(Packaged).Settings;
        Settings full = Load(PackagedWithEverythingOn).Settings;

        Assert.True(plain is { Web: null, Wyoming: null, Mqtt: null, Rules: [] });
        Assert.Equal("127.0.0.1:8080 127.0.0.1:10300 127.0.0.1:1883", $"{full.Web} {full.Wyoming} {full.Mqtt}");
        Assert.Equal([new PinAction(22, true, null, false), new(22, false, null, false)], full.PinActions);
    }

    [Fact]
    public void A_file_from_Windows_in_other_letter_case_is_read()
    {
        string text =
            "\uFEFFGrammar: home.gram\r\n\r\nWEB: 8080\r\nButton: GPIO17\r\nmqtt: '[::1]:99'\r\nmicrophone: None";
        Settings settings = SettingsReader.Read(_scratch.Write("hark.yaml", Encoding.Unicode.GetBytes(text)));

        Assert.True(settings is { ButtonPin: 17, HasMicrophone: false, Mqtt: { Host: "::1", Port: 99 } });
        Assert.Equal("127.0.0.1:8080", $"{settings.Web}");
        Assert.IsType<PublishAction>(Assert.Single(settings.Rules).Action);
    }

    [Theory]
    [InlineData("\ntreshold: 0.5", 3, "unknown key \"treshold\"")]
    [InlineData("mqtt:\n  host: a\n  pasword: b", 4, "unknown key \"pasword\"")]
    [InlineData("actions:\n- gpio: 4\n  set: on\n  timeout: 2", 5, "unknown key \"timeout\"")]
    [InlineData("threshold: 50", 2, "\"threshold\" must be from 0 to 1")]
    [InlineData("thresholds:\n  dimm: 0.9", 3, "the grammar has no intent \"dimm\". It has lights")]
    [InlineData("thresholds: {dim: 90}", 2, "a threshold must be from 0 to 1")]
    [InlineData("wake: [hey computer, '!']", 2, "the wake phrase has no words")]
    [InlineData("channel: 0.5", 2, "\"channel\" must be a whole number")]
    [InlineData("web: 127.0.0.1", 2, "\"web\" must be ADDRESS:PORT")]
    [InlineData("dict: gone.dict", 2, "there is no file")]
    [InlineData("button: web", 2, "\"button: web\" needs the kiosk")]
    [InlineData("led: 4\nactions:\n- {gpio: 4, pulse: 1s}", 4, "GPIO 4 is already")]
    [InlineData("actions:\n- {gpio: 4, pulse: 5m}", 3, "\"pulse\" must be a time")]
    [InlineData("actions:\n- intent: dim", 3, "an action needs exactly one")]
    [InlineData("actions:\n- run: echo hello", 3, "no shell splits")]
    [InlineData("actions:\n- run: ['{room}']", 3, "\"run\" must begin with a program's name")]
    [InlineData("actions:\n- publish: a/b", 3, "\"publish\" needs a broker")]
    [InlineData("actions:\n- {intent: light, run: [echo]}", 3, "the grammar has no intent \"light\". It has lights")]
    [InlineData("actions:\n- run: [echo, '{rom}']", 3, "the grammar has no slot \"rom\"")]
    [InlineData("actions:\n- {slots: {room: kitchn}, run: [echo]}", 3, "the grammar never gives the slot \"room\"")]
    [InlineData("choices:\n- what time is it\n- make tea", 4, "the grammar has no sentence \"make tea\"")]
    public void A_fault_is_named_with_its_line(string rest, int line, string cause)
    {
        var error = Assert.Throws<HarkException>(() => Load($"grammar: home.gram\n{rest}"));

        Assert.StartsWith(cause, error.Cause);
        Assert.Equal((_scratch.PathOf("hark.yaml"), line), (error.File, error.Line));
    }

    [Fact]
    public void A_damaged_file_is_read_or_refused()
    {
        var random = new Random(1);
        string whole = string.Join('\n', PackagedWithEverythingOn.Split('\n').Where(line => line is not ['#', ..]));
        string[] scraps = ["", ":", "\n", " ", "- ", "[", "{}", "\"\"", "\"\\0\"", "-1", "99999999999", "~", "/", "[]"];
        for (int trial = 0; trial < Fuzz.Rounds(2000); trial++)
        {
            int at = random.Next(whole.Length - 1);
            int end = trial % 2 == 0 ? at + 1 : whole.IndexOf('\n', at);
            string text = whole[..at] + scraps[random.Next(scraps.Length)] + whole[end..];
            Exception? error = Record.Exception(() => SettingsReader.Parse(text, _scratch.PathOf("hark.yaml")));

            Assert.True(error is null or HarkException, $"{error}\n{text}");
        }
    }

    [Fact]
    public void The_language_gives_the_grammars_code_page_and_may_be_a_folder_beside_the_file()
    {
        foreach (string file in Directory.GetFiles(Needs.Repository("src/Hark.Phonetics/Languages/Data/sk")))
        {
            _scratch.Write($"sk-mine/{Path.GetFileName(file)}", File.ReadAllBytes(file));
        }

        _scratch.Write("tea.txt", CodePagesEncodingProvider.Instance.GetEncoding(1250)!.GetBytes("čaj"));
        Setup setup = Load("grammar: tea.txt\nlang: sk-mine\nmicrophone: none");

        Assert.Equal(_scratch.PathOf("sk-mine"), setup.Settings.Language);
        Assert.NotNull(setup.Speech.Grammar.Match("čaj"));
    }

    [Fact]
    public void A_grammar_that_only_waits_for_Home_Assistants_names_is_refused()
    {
        _scratch.Write("names.yaml", "intents: {I: {data: [{sentences: ['turn on {name}']}]}}");

        Assert.Contains("is empty", Assert.Throws<HarkException>(() => Load("grammar: names.yaml")).Cause);
    }

    [Fact]
    public void A_file_that_is_saved_in_a_grammars_folder_is_noticed()
    {
        var watch = new FileWatch();
        _scratch.Write("sentences/a.yaml", "old");
        watch.Watch(_scratch.PathOf("sentences"));
        _scratch.Write("sentences/a.yaml", "longer");

        Assert.Equal((false, true), (watch.HaveSettledAfterChange(), watch.HaveSettledAfterChange()));
    }

    private Setup Load(string text) =>
        Setup.Load(SettingsReader.Read(_scratch.Write("hark.yaml", text)), new Recorder());
}
