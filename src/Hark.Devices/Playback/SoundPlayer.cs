using System.Threading.Channels;
using Hark.Devices.Capture;
using Hark.Devices.Logging;

namespace Hark.Devices.Playback;

/// <summary>Plays sounds on a thread of its own, and marks where the microphone's audio may hold them.</summary>
internal sealed class SoundPlayer : IDisposable
{
    // The room rings on after a sound, and the microphone hands over its audio up to 120 ms late.
    private static readonly TimeSpan EchoTime = TimeSpan.FromMilliseconds(300);

    // A sound that has waited behind two others would answer nothing that the user remembers.
    private readonly Channel<Sound> _next =
        Channel.CreateBounded<Sound>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    /// <param name="play">Returns once the samples have been heard, or throws <see cref="HarkException"/>.</param>
    /// <param name="ring">The microphone's audio.</param>
    /// <param name="log">Is told when the speaker fails.</param>
    public SoundPlayer(Action<float[]> play, AudioRing ring, ILog log) =>
        new Thread(() => Run(play, ring, log)) { IsBackground = true, Name = "sounds" }.Start();

    /// <summary>Returns at once.</summary>
    public void Play(Sound? sound) => _ = sound is not null && _next.Writer.TryWrite(sound);

    public void Dispose() => _next.Writer.TryComplete();

    private void Run(Action<float[]> play, AudioRing ring, ILog log)
    {
        string? lastFailure = null;
        foreach (Sound sound in _next.Reader.ReadAllAsync().ToBlockingEnumerable())
        {
            ring.Mark(sound.IsChime ? StreamEvent.ChimeStart : StreamEvent.SoundStart);
            try
            {
                play(sound.Samples);
                lastFailure = null;
                Thread.Sleep(EchoTime);
            }
            catch (HarkException e)
            {
                if (e.Message != lastFailure)
                {
                    log.Warning(lastFailure = e.Message);
                }
            }

            ring.Mark(StreamEvent.SoundEnd);
        }
    }
}
