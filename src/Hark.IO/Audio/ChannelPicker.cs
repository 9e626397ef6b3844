namespace Hark.IO.Audio;

/// <summary>
/// Makes mono by following the loudest channel that holds speech: whose level has lately risen and fallen, as it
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

    // Of the most that any channel varies. The gap between them is a margin too.
    private const double ShareToEnter = 0.75, ShareToStay = 0.5;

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
                    channel.EndFrame();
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

    /// <summary>Takes the loudest of the channels that vary about as much as any.</summary>
    private void FollowSpeech()
    {
        double most = 0;
        foreach (ref Channel channel in _channels.AsSpan())
        {
            most = Math.Max(most, channel.Modulation);
        }

        if (most <= LeastModulation)
        {
            return;
        }

        _heardSpeech = true;
        bool mayStay = _channels[_chosen].Modulation >= ShareToStay * (most - LeastModulation);
        double toBeat = mayStay ? RatioToSwitch * _channels[_chosen].Energy : 0;
        for (int c = 0; c < _channels.Length; c++)
        {
            if (_channels[c].Modulation >= ShareToEnter * most && _channels[c].Energy > toBeat)
            {
                (_chosen, toBeat) = (c, _channels[c].Energy);
            }
        }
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
        // Per frame: the level follows within 20 ms, its mean within 70 ms, and the sums are kept for a second.
        private const double LevelGain = 0.5, MeanGain = 0.15, Decay = 0.99;

        // In decibels from the mean: steady noise stays within the first, and a click counts only up to the second.
        private const double SteadySwing = 2, MostSwing = 15;

        // On the 16-bit scale. Below the first are rounding errors; the second is 46 dB below full scale.
        private const double LeastPower = 4, RoaringPower = 160 * 160;

        private double _low, _frameEnergy, _power, _meanDecibels;
        private int _frameSamples;
        private bool _hasFrame;

        public double Energy { get; private set; }

        public double Modulation { get; private set; }

        /// <summary>Least for less than one 16-bit step, and next for what is loud and steady.</summary>
        public readonly double Promise =>
            (_hasFrame ? _power : _frameEnergy / _frameSamples) is > RoaringPower and var power &&
            Modulation < LeastModulation / 2
                ? 1 / power
                : Energy < 1 ? Energy * Tiny : Energy;

        public void Add(float sample, double lowPassGain)
        {
            double high = sample - _low;
            _low += (lowPassGain * high) + Tiny;
            _frameEnergy += high * high;
            Energy += high * high;
            _frameSamples++;
        }

        public void EndFrame()
        {
            _power = double.Lerp(_power, (_frameEnergy / _frameSamples) + LeastPower, _hasFrame ? LevelGain : 1);
            double decibels = 10 * Math.Log10(_power);
            _meanDecibels = double.Lerp(_meanDecibels, decibels, _hasFrame ? MeanGain : 1);
            double swing = Math.Clamp(Math.Abs(decibels - _meanDecibels), SteadySwing, MostSwing) - SteadySwing;
            Modulation = (Modulation * Decay) + swing + Tiny;
            (Energy, _frameEnergy, _frameSamples, _hasFrame) = (Energy * Decay, 0, 0, true);
        }
    }
}
