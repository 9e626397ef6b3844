using Hark.Devices.Alsa;
using Hark.IO.Audio;

namespace Hark.Devices.Tests;

public class ChannelTests
{
    [Theory]
    [InlineData(300, true, 0)]
    [InlineData(8000, true, 0)]
    [InlineData(8000, false, 0)]
    [InlineData(8000, true, 2)]
    [InlineData(2, true, 2)]
    public void Speech_is_heard_beside_a_hissing_microphone(int hiss, bool hissIsFirst, double quietSeconds)
    {
        float[] speech = [.. Sounds.Quiet(quietSeconds), .. Sounds.LightsOn.Select(sample => sample / 8)];
        float[] noise = Sounds.Quiet(speech.Length / 16000.0, hiss);
        using var audio = AudioReader.Open(
            new MemoryStream(hissIsFirst ? Sounds.Stereo(noise, speech) : Sounds.Stereo(speech, noise)),
            "stereo",
            new PcmFormat(16000, Channels: 2));

        var recognizer = new Recognizer(Model.English, Grammar.Load(Sounds.GrammarPath));

        Assert.Equal("kitchen", recognizer.Recognize(audio).Slots.GetValueOrDefault("room"));
    }

    [Fact]
    public void Of_two_microphones_in_one_room_the_nearer_is_kept()
    {
        float[] said = [.. Sounds.Quiet(1), .. Sounds.LightsOn, .. Sounds.Quiet(3), .. Sounds.Dim];
        float[] noise = Sounds.Quiet(9, peak: 30), mono = new float[said.Length];
        float[] near = [.. said.Select((sample, i) => sample + noise[i])];
        float[] far = [.. said.Select((_, i) => (said.ElementAtOrDefault(i - 40) / 2) + noise[i + 999])];

        new PcmDecoder(new PcmFormat(16000, Channels: 2)).Decode(Sounds.Stereo(near, far), mono, out _);

        Assert.Equal(near[24000..], mono[24000..]);
    }

    [Theory]
    [InlineData("recognize - --channel 0", Sounds.LightsOnText)]
    [InlineData("listen --device - --channel 1", Sounds.DimText)]
    [InlineData("recognize - --channel 2", "there is no channel 2: the audio has the channels 0 to 1.")]
    public void A_channel_can_be_chosen(string command, string expected)
    {
        Run run = Run.Hark(
            [.. command.Split(' '), "-g", Sounds.GrammarPath, "--raw", "s16le:16000:2"],
            Sounds.Stereo(Sounds.LightsOn, Sounds.Dim)[..(expected.EndsWith('.') ? 400 : ^0)]);

        Assert.Contains(expected, run.Output + run.Error);
    }

    [Theory]
    [InlineData("S24_LE", new byte[] { 0x80, 0x34, 0x12, 0, 0, 0, 0x80, 0 })]
    [InlineData("S24_BE", new byte[] { 0x55, 0x12, 0x34, 0x80, 0xFF, 0x80, 0, 0 })]
    public void Padded_24_bit_samples_are_read_whatever_the_padding_holds(string format, byte[] bytes)
    {
        float[] samples = new float[2];

        new PcmDecoder(PcmFormat.Parse(format)).Decode(bytes, samples, out _);

        Assert.Equal([0x1234 + 0.5f, -32768], samples);
    }

    [Fact]
    public void A_hw_device_that_will_not_open_is_given_its_plughw_name()
    {
        Needs.Installed("/usr/share/alsa", "libasound2");

        var error = Assert.Throws<HarkException>(() => AlsaSource.Open("hw:CARD=NoSuchCard,DEV=0", null));

        Assert.Contains("Try plughw:CARD=NoSuchCard,DEV=0,", error.Message);
    }

    [Fact]
    public void The_host_hears_one_channel_of_a_PipeWire_device_that_offers_only_S24_LE()
    {
        using var room = new PipeWireRoom();
        using var host = new RunningHost("microphone: room24\nchannel: 1", room.Variables);
        host.Process.Logged("listening to room24");

        room.Play([.. Sounds.Quiet(0.5), .. Sounds.LightsOn], [.. Sounds.Quiet(0.5), .. Sounds.Dim]);

        Assert.Equal(Sounds.DimText, host.Process.Heard(0));
    }
}
