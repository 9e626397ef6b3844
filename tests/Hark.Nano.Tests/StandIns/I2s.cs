namespace System.Device.I2s;

internal enum I2sMode { Master = 1, Rx = 8 }

internal enum I2sCommunicationFormat { I2S }

internal enum I2sChannelFormat { RightLeft, OnlyLeft }

internal enum I2sBitsPerSample { Bit16 }

internal sealed record I2sConnectionSettings(int BusId)
{
    public I2sMode Mode { get; init; }

    public I2sCommunicationFormat CommunicationFormat { get; init; }

    public I2sChannelFormat ChannelFormat { get; init; }

    public I2sBitsPerSample BitsPerSample { get; init; }

    public int SampleRate { get; init; }
}

/// <summary>
/// Reads as nanoFramework's ESP32 driver does, from a microphone on the left that counts down from -1. The driver takes
/// two 32-bit slots for each frame, whatever the format. With one channel, those are two successive samples.
/// </summary>
internal sealed class I2sDevice(I2sConnectionSettings settings)
{
    private short _sample;

    public void Read(byte[] buffer)
    {
        bool stereo = settings.ChannelFormat == I2sChannelFormat.RightLeft;
        for (int at = 0; at < buffer.Length; at += stereo ? 4 : 2)
        {
            _sample -= (short)(stereo ? 1 : 2);
            BitConverter.GetBytes(_sample).CopyTo(buffer, at);
        }
    }
}
