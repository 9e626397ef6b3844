namespace Hark.IO.Audio;

/// <summary>
/// Makes mono by following the channel that holds speech: the one whose level has lately risen and fallen most, as it
/// does with syllables and does not with hiss or hum, however loud. An average would cancel a microphone that is wired
/// in opposite phase, and would add the noise of the other inputs to speech that is on only one.
/// </summary>
internal sealed class ChannelPicker(int channels, int sampleRate)
{
    private const int FramesPerSecond = 100;

    // Offsets and mains hum lie below this, and must not count.
    private const double HighPassHz = 200;

    // Without a margin, two microphones in one room would take turns within a word.
    private const double RatioToSwitch = 2;

    // In decibels, summed over frames: more modulation than steady noise shows, and less than the onset of a word.
    private const double LeastModulation = 10;

    // Keeps the sums out of the slow denormal range in digital silence.
    private const double Tiny = 1e-12;

    private readonly int _frameSamples = sampleRate / FramesPerSecond;
    private readonly double _lowPassGain = 2 * Math.PI * HighPassHz / sampleRate;
    private readonly Channel[] _channels = new Channel[channels];
    private long _samples;
    private int _chosen;
    private bool _heardSpeech;

    public void Pick(ReadOnlySpan<float> interleaved, Span<float> mono)
    {
        for (int i = 0; i < mono.Length; i++)
        {
            ReadOnlySpan<float> values = interleaved.Slice(i * _channels.Length, _channels.Length);
            for (int c = 0; c < values.Length; c++)
            {
                _channels[c].Add(values[c], _lowPassGain);
            }

            if (++_samples % _frameSamples == 0)
            {
                foreach (ref Channel channel in _channels.AsSpan())
                {
                    channel.EndFrame(_frameSamples);
                }

                FollowSpeech();
            }

            if (!_heardSpeech)
            {
                FollowSound();
            }

            mono[i] = values[_chosen];
        }
    }

    private void FollowSpeech()
    {
        int best = _chosen;
        for (int c = 0; c < _channels.Length; c++)
        {
            best = _channels[c].Modulation > _channels[best].Modulation ? c : best;
        }

        double lead = _channels[best].Modulation;
        _chosen = lead > (RatioToSwitch * _channels[_chosen].Modulation) + LeastModulation ? best : _chosen;
        _heardSpeech |= _channels[_chosen].Modulation > LeastModulation;
    }

    /// <summary>Until someone speaks, the loudest channel that does not roar is likeliest to be a microphone.</summary>
    private void FollowSound()
    {
        int best = _chosen;
        for (int c = 0; c < _channels.Length; c++)
        {
            best = _channels[c].Promise > _channels[best].Promise ? c : best;
        }

        _chosen = _channels[best].Promise > RatioToSwitch * _channels[_chosen].Promise ? best : _chosen;
    }

    private struct Channel
    {
        // Per frame: the level follows within 20 ms, its mean within 70 ms, and modulation is kept for a second.
        private const double LevelGain = 0.5, MeanGain = 0.15, ModulationDecay = 0.99;

        // In decibels from the mean: steady noise stays within the first, and a click counts only up to the second.
        private const double SteadySwing = 2, MostSwing = 15;

        // On the 16-bit scale. Below the first are rounding errors; the second is 46 dB below full scale.
        private const double LeastPower = 4, RoaringPower = 160 * 160;

        // No vowel stays level for this long from the very start of a recording.
        private const int SteadyFrames = 8;

        private double _low, _frameEnergy, _energy, _power, _meanDecibels;
        private long _frames;

        public double Modulation { get; private set; }

        public readonly double Promise =>
            _frames >= SteadyFrames && _power > RoaringPower && Modulation < SteadySwing ? 1 / _power : _energy;

        public void Add(float sample, double lowPassGain)
        {
            double high = sample - _low;
            _low += (lowPassGain * high) + Tiny;
            _frameEnergy += high * high;
            _energy += high * high;
        }

        public void EndFrame(int samples)
        {
            bool isFirst = _frames++ == 0;
            _power = double.Lerp(_power, (_frameEnergy / samples) + LeastPower, isFirst ? 1 : LevelGain);
            double decibels = 10 * Math.Log10(_power);
            _meanDecibels = double.Lerp(_meanDecibels, decibels, isFirst ? 1 : MeanGain);
            double swing = Math.Clamp(Math.Abs(decibels - _meanDecibels), SteadySwing, MostSwing) - SteadySwing;
            Modulation = (Modulation * ModulationDecay) + swing + Tiny;
            _frameEnergy = 0;
        }
    }
}
