using Hark.Core.Signal;
using Hark.IO.Audio;

namespace Hark.Devices.Playback;

/// <summary>A short sound for the user: mono samples on the 16-bit scale.</summary>
/// <param name="Samples">At <see cref="SampleRate"/>.</param>
/// <param name="IsChime">It holds only the two notes, which <see cref="EchoGuard"/> can take out of speech.</param>
internal sealed record Sound(float[] Samples, bool IsChime)
{
    public const int SampleRate = 48000, MaxSeconds = 5;

    /// <summary>C7 and E7, in hertz: small speakers play them well, and speech can spare them.</summary>
    public const double LowNote = 2093, HighNote = 2637;

    private const int NoteSamples = SampleRate * 120 / 1000;
    private const float NoteAmplitude = 8000;

    /// <summary>Each note swells and fades smoothly, which keeps its spectrum narrow.</summary>
    public static Sound Chime(params double[] notes) => new(
        [
            .. from hertz in notes
               from i in Enumerable.Range(0, NoteSamples)
               let swell = Math.Pow(double.SinPi((double)i / NoteSamples), 2)
               select (float)(NoteAmplitude * swell * double.SinPi(2 * hertz * i / SampleRate)),
        ],
        IsChime: true);

    public static Sound Load(string path)
    {
        using var audio = AudioReader.Open(path);
        float[] samples = new float[(MaxSeconds * audio.SampleRate) + 1];
        int count = 0;
        for (int read; (read = audio.Read(samples.AsSpan(count))) > 0;)
        {
            count += read;
        }

        return count < samples.Length
            ? new(Resampler.Convert(samples.AsSpan(0, count), audio.SampleRate, SampleRate), IsChime: false)
            : throw new HarkException(path, $"the sound is longer than the limit of {MaxSeconds} s.");
    }
}

/// <summary>What is played when. Null is silence.</summary>
internal sealed record SoundScheme(Sound? Wake, Sound? Command, Sound? Rejection)
{
    /// <summary>Rising for "go on", one note for "done", and falling for "no".</summary>
    public static SoundScheme BuiltIn { get; } = new(
        Sound.Chime(Sound.LowNote, Sound.HighNote),
        Sound.Chime(Sound.HighNote),
        Sound.Chime(Sound.HighNote, Sound.LowNote, Sound.LowNote));
}
