namespace Hark.IO.Audio;

/// <summary>
/// Makes mono by following the channel that has lately been loudest. An average would cancel a microphone that is
/// wired in opposite phase, and would add the hiss of the unused inputs to speech that is on only one.
/// </summary>
internal sealed class ChannelPicker(int channels, int sampleRate)
{
    private const double MemorySeconds = 2;

    // Offsets and mains hum lie below this, and must not win.
    private const double HighPassHz = 200;

    // Without a margin, two microphones in one room would take turns within a word.
    private const double EnergyRatioToSwitch = 2;

    // Keeps the sums out of the slow denormal range in digital silence.
    private const double Tiny = 1e-12;

    private readonly double _decay = 1 - (1 / (MemorySeconds * sampleRate));
    private readonly double _lowPassGain = 2 * Math.PI * HighPassHz / sampleRate;
    private readonly (double Low, double Energy)[] _channels = new (double, double)[channels];
    private int _chosen;

    public void Pick(ReadOnlySpan<float> interleaved, Span<float> mono)
    {
        for (int i = 0; i < mono.Length; i++)
        {
            ReadOnlySpan<float> frame = interleaved.Slice(i * _channels.Length, _channels.Length);
            int loudest = 0;
            for (int c = 0; c < frame.Length; c++)
            {
                ref (double Low, double Energy) channel = ref _channels[c];
                double high = frame[c] - channel.Low;
                channel.Low += (_lowPassGain * high) + Tiny;
                channel.Energy = (channel.Energy * _decay) + (high * high) + Tiny;
                loudest = channel.Energy > _channels[loudest].Energy ? c : loudest;
            }

            if (_channels[loudest].Energy > EnergyRatioToSwitch * _channels[_chosen].Energy)
            {
                _chosen = loudest;
            }

            mono[i] = frame[_chosen];
        }
    }
}
