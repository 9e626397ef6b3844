namespace Hark.Nano.Tests;

public sealed class Esp32SampleTests
{
    [Fact]
    public void The_samples_microphone_gets_every_sample_of_the_left_channel()
    {
        short[] samples = new short[Esp32PushToTalk.Microphone.BlockSamples];

        new Esp32PushToTalk.Microphone(8000).Read(samples, 0);

        Assert.Equal(Enumerable.Range(1, samples.Length).Select(i => (short)-i), samples);
    }
}
