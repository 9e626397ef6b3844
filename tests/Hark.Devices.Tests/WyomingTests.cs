using System.Net;
using System.Text;
using System.Text.Json;
using Hark.Host.Configuration;
using Hark.Host.Loading;
using Hark.Host.Wyoming;

namespace Hark.Devices.Tests;

public class WyomingTests(WyomingTests.Server server) : IClassFixture<WyomingTests.Server>
{
    private readonly RunningHost _host = server.Host;

    [Fact]
    public void Home_Assistant_finds_every_key_that_it_requires()
    {
        using var client = new WyomingClient(_host.Wyoming);
        client.Send("describe");
        JsonElement info = client.Receive("info");

        Assert.Equal(["asr", "intent"], info.EnumerateObject().Select(service => service.Name));
        foreach (JsonElement program in info.EnumerateObject().Select(service => service.Value[0]))
        {
            JsonElement model = program.GetProperty("models")[0];
            Assert.Equal("[\"en\"]", model.GetProperty("languages").GetRawText());
            Assert.All([program, model], part =>
            {
                Assert.Equal(
                    ("hark", true), (part.GetProperty("name").GetString(), part.GetProperty("installed").GetBoolean()));
                Assert.Equal(
                    ["name", "url"], part.GetProperty("attribution").EnumerateObject().Select(key => key.Name));
            });
        }
    }

    [Fact]
    public void Thirty_two_clients_speak_at_once_while_another_vanishes()
    {
        (float[] Audio, string Text)[] said = [(Sounds.LightsOn, Sounds.LightsOnText), (Sounds.Dim, Sounds.DimText)];
        WyomingClient[] clients = [.. Enumerable.Range(0, 33).Select(_ => new WyomingClient(_host.Wyoming))];
        foreach ((int i, WyomingClient client) in clients.Index())
        {
            client.SendAudio(
                said[i % 2].Audio, i == 3 ? 44100 : 16000, i == 3 ? 2 : 1, chunkBytes: 333 + (i * i * 100));
        }

        clients[32].Stream.Write("{\"type\":\"audio-chunk\",\"payload_length\":999}\nhalf"u8);
        clients[32].Dispose();
        Array.ForEach(clients[..32], client => client.Send("audio-stop"));

        Assert.All(clients[..32], (client, i) =>
            Assert.Equal(said[i % 2].Text, client.Receive("transcript").GetProperty("text").GetString()));
        Array.ForEach(clients, client => client.Dispose());
        Wait.Until(() => _host.Metric("hark_wyoming_clients") == 0);
    }

    [Fact]
    public void Silence_no_audio_and_too_much_audio_give_empty_text_on_a_connection_that_stays_usable()
    {
        using var client = new WyomingClient(_host.Wyoming);
        Assert.Equal("", client.Transcript());
        client.SendAudio(Sounds.Quiet(1));
        Assert.Equal("", client.Transcript());
        client.SendAudio([.. Sounds.Dim, .. Sounds.Quiet(Transcription.MaxSeconds)]);
        Assert.Equal("", client.Transcript());
        client.SendAudio(Sounds.Dim);
        Assert.Equal(Sounds.DimText, client.Transcript());
    }

    [Fact]
    public void Text_becomes_an_intent_wherever_its_data_stands_and_unknown_events_are_skipped()
    {
        using var client = new WyomingClient(_host.Wyoming);
        client.Send("novelty", new { a = 1 }, [10, 10]);
        client.Stream.Write("{\"type\":\"transcript\",\"data\":{\"text\":\"Dim the hall to thirty.\"}}\n"u8);
        client.Send("recognize", new { text = "make tea" });
        client.Send("ping", new { text = "x" });

        Assert.Equal(
            """{"name":"dim","entities":[{"name":"room","value":"hall"},{"name":"level","value":30}]}""",
            client.Receive("intent").GetRawText());
        client.Receive("not-recognized");
        Assert.Equal("x", client.Receive("pong").GetProperty("text").GetString());
    }

    [Fact]
    public void The_language_is_honoured_and_the_context_comes_back()
    {
        const string Context = """{"conversation_id":"7","more":[1,null]}""";
        JsonElement context = JsonElement.Parse(Context);
        using var client = new WyomingClient(_host.Wyoming) { Request = new { language = "en_GB", context } };
        client.SendAudio(Sounds.Dim);
        client.Send("audio-stop");
        Assert.Equal(
            $$"""{"text":"{{Sounds.DimText}}","language":"en_GB","context":{{Context}}}""",
            client.Receive("transcript").GetRawText());

        client.Request = new { language = "de" };
        client.SendAudio(Sounds.Dim);
        client.Send("audio-stop");
        Assert.Equal("unsupported-language", client.Receive("error").GetProperty("code").GetString());
        Assert.Equal("""{"text":"","language":"en"}""", client.Receive("transcript").GetRawText());

        foreach ((string language, string answer) in new[] { ("en-US", "intent"), ("de", "not-recognized") })
        {
            client.Send("transcript", new { text = Sounds.DimText, language, context });
            Assert.Equal(Context, client.Receive(answer).GetProperty("context").GetRawText());
        }
    }

    [Fact]
    public async Task Audio_reaches_a_recognizer_before_it_ends_and_a_latecomer_waits_for_none()
    {
        Grammar grammar = Grammar.Load(Sounds.GrammarPath);
        var made = new List<Recognizer>();
        var pool = new RecognizerPool(() =>
        {
            made.Add(new Recognizer(Model.English, grammar));
            return made[^1];
        });
        Transcription[] all =
            [.. Enumerable.Range(0, RecognizerPool.MaxStreams + 1).Select(_ => new Transcription(pool))];
        foreach (Transcription utterance in all)
        {
            utterance.Add(Array.ConvertAll(Sounds.Dim, short.CreateSaturating));
            await utterance.CatchUpAsync(TestContext.Current.CancellationToken);
        }

        Assert.Equal(RecognizerPool.MaxStreams, made.Count(recognizer => recognizer.Partial() != ""));
        foreach (Transcription utterance in all.Reverse())
        {
            Assert.Equal(Sounds.DimText, await utterance.FinishAsync(TestContext.Current.CancellationToken));
        }
    }

    [Fact]
    public async Task A_custom_sentence_brings_its_response_and_the_satellites_area_beats_the_configured_one()
    {
        using var scratch = new Scratch();
        string grammar = scratch.Write("own.yaml", """
            intents: {Feed: {data: [{sentences: [feed], response: fed, requires_context: {area: {slot: true}}}]}}
            responses: {intents: {Feed: {fed: "Fed in the {{ slots.area }}"}}}
            """);
        string home = scratch.Write("home.yaml", "satellites: {assist_satellite.a: Yard}");
        var speech = new Speech(
            new Settings(grammar) { HasMicrophone = false, Home = home, Area = "Hall" }, new Recorder());
        byte[] requests = """
            {"type":"transcript","data":{"text":"feed"}}
            {"type":"transcript","data":{"text":"feed","context":{"satellite_id":"assist_satellite.a"}}}

            """u8.ToArray();
        using var answers = new MemoryStream();
        using var stream = new WyomingStream(new MemoryStream(requests), answers);
        using var session = new WyomingSession(stream, () => speech, new());
        while (await stream.ReadAsync(CancellationToken.None) is { } request)
        {
            await session.AnswerAsync(request, CancellationToken.None);
        }

        Assert.Matches(
            """(?s)"value":"Hall"}\],"text":"Fed in the {{ slots.area }}".*"value":"Yard"}\],"text":""",
            Encoding.UTF8.GetString(answers.ToArray()));
    }

    [Theory]
    [InlineData("{\"type\":\"audio-chunk\",\"payload_length\":2000000000}\n", 1, "payload_length must be")]
    [InlineData("{\"type\":\"describe\",\"data_length\":-1}\n", 1, "data_length must be")]
    [InlineData("{\"type\":\"audio-start\",\"data\":{\"rate\":5}}\n", 1, "the sample rate is 5 Hz")]
    [InlineData("POST / HTTP/1.1\r\n", 1, "this is not a Wyoming event")]
    [InlineData("x", 200_000, "the header is longer")]
    public void A_bad_or_oversized_message_gets_an_error_and_a_close(string message, int copies, string cause)
    {
        using var client = new WyomingClient(_host.Wyoming);
        client.Stream.Write(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(message, copies))));

        Assert.StartsWith(cause, client.Receive("error").GetProperty("text").GetString());
        Assert.Equal(-1, client.Stream.ReadByte());
    }

    [Fact]
    public void Idle_clients_and_those_past_the_limit_are_closed()
    {
        var address = new IPEndPoint(IPAddress.Loopback, 0);
        using var strict = new WyomingServer(address, () => null!, new(), new Recorder()) { IdleLimit = TimeSpan.Zero };
        using var idle = new WyomingClient(strict.Address);
        Assert.Equal(-1, idle.Stream.ReadByte());

        using var full =
            new WyomingServer(address, () => null!, new(), new Recorder()) { IdleLimit = TimeSpan.FromHours(1) };
        WyomingClient[] clients =
            [.. Enumerable.Range(0, WyomingServer.MaxClients + 1).Select(_ => new WyomingClient(full.Address))];
        Assert.Equal(-1, clients[^1].Stream.ReadByte());
        Assert.Equal(WyomingServer.MaxClients, full.Clients);
        Array.ForEach(clients, client => client.Dispose());
    }

    [Fact]
    public async Task A_damaged_conversation_is_answered_or_refused()
    {
        var speech = new Speech(new Settings(Sounds.GrammarPath) { HasMicrophone = false }, new Recorder());
        var random = new Random(1);
        byte[] whole = """
            {"type":"audio-start","data_length":38}
            {"rate":16000,"width":2,"channels":1} {"type":"audio-chunk","data":{"rate":16000},"payload_length":4}
            abcd{"type":"audio-stop"}
            {"type":"recognize","data":{"text":"\u0064im"}}

            """u8.ToArray();
        for (int trial = 0; trial < Fuzz.Rounds(2000); trial++)
        {
            byte[] bytes = [.. whole];
            bytes[random.Next(bytes.Length)] =
                trial % 4 == 0 ? (byte)random.Next(256) : "0189d-\n\"{}"u8[random.Next(10)];
            using var input = new WyomingStream(new MemoryStream(bytes), Stream.Null);
            using var session = new WyomingSession(input, () => speech, new());
            Exception? error = await Record.ExceptionAsync(async () =>
            {
                while (await input.ReadAsync(CancellationToken.None) is { } request)
                {
                    await session.AnswerAsync(request, CancellationToken.None);
                }
            });

            Assert.True(error is null or HarkException or EndOfStreamException, $"{error}");
        }
    }

    public sealed class Server : IDisposable
    {
        internal RunningHost Host { get; } = new("microphone: none\nwyoming: 127.0.0.1:0");

        public void Dispose() => Host.Dispose();
    }
}
