using System.Device.I2s;
using nanoFramework.Hardware.Esp32;

namespace Esp32PushToTalk;

/// <summary>An INMP441 or a similar I2S microphone, on the left channel.</summary>
internal sealed class Microphone
{
    public const int BlockSamples = 256;

    private const int ClockPin = 26, WordSelectPin = 25, DataPin = 33;

    // Each frame is a 16-bit left sample and a right one. With L/R on 3V3, the microphone's is at 2.
    private const int FrameBytes = 4, SampleOffset = 0;

    private readonly byte[] _block = new byte[FrameBytes * BlockSamples];
    private readonly I2sDevice _device;

    public Microphone(int sampleRate)
    {
        Configuration.SetPinFunction(ClockPin, DeviceFunction.I2S1_BCK);
        Configuration.SetPinFunction(WordSelectPin, DeviceFunction.I2S1_WS);
        Configuration.SetPinFunction(DataPin, DeviceFunction.I2S1_MDATA_IN);
        _device = new I2sDevice(new I2sConnectionSettings(1)
        {
            Mode = I2sMode.Master | I2sMode.Rx,
            CommunicationFormat = I2sCommunicationFormat.I2S,

            // The driver reads two slots for each frame whatever the format, so OnlyLeft would drop every other sample.
            ChannelFormat = I2sChannelFormat.RightLeft,
            BitsPerSample = I2sBitsPerSample.Bit16,
            SampleRate = sampleRate,
        });
    }

    /// <summary>Waits for the next block, and stores it from <paramref name="at"/> on.</summary>
    public void Read(short[] samples, int at)
    {
        byte[] block = _block;
        _device.Read(block);
        for (int i = SampleOffset; i < block.Length; i += FrameBytes)
        {
            samples[at++] = (short)(block[i] | (block[i + 1] << 8));
        }
    }
}
