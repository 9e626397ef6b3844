using Hark.Core.Features;
using Hark.Core.Numerics;

namespace Hark.Core.Search;

/// <summary>
/// Finds where the voice in front begins. Talk from across the room passes for the speaker's until a much louder voice
/// starts; from then on, the speech network remembers that voice and ignores the talk. Never allocates.
/// </summary>
internal sealed class FrontVoice(Utterance utterance)
{
    private const int SyllableFrames = 12;

    // A syllable with this share of the loudest one's amplitude, 6 dB below it, is by the same voice.
    private const float SameVoice = 0.5f;

    // A softer word or two may come before the first such syllable. The start moves only when it is worth a search.
    private const int LeadFrames = 45, LeastMove = 20;

    // For each frame, the loudest syllable up to it.
    private readonly float[] _peaks = Reserve.Array<float>(utterance.MaxFrames);
    private readonly float[] _syllable = new float[SyllableFrames];
    private int _frames, _firstLoud;

    /// <summary>Speech before this frame is probably someone else's.</summary>
    public int Start { get; private set; }

    public void Reset()
    {
        (_frames, _firstLoud, Start) = (0, 0, 0);
        Array.Clear(_syllable);
    }

    /// <summary>Takes the frames up to this one. True when <see cref="Start"/> has moved.</summary>
    public bool Hear(int frame)
    {
        for (; _frames <= frame; _frames++)
        {
            _syllable[_frames % SyllableFrames] = utterance.Amplitude(_frames) * utterance.Speech(_frames);
            float level = 0;
            foreach (float amplitude in _syllable)
            {
                level += amplitude;
            }

            _peaks[_frames] = Math.Max(level, _frames > 0 ? _peaks[_frames - 1] : 0);
            while (_peaks[_firstLoud] < SameVoice * _peaks[_frames])
            {
                _firstLoud++;
            }
        }

        bool moves = _firstLoud - LeadFrames >= Start + LeastMove;
        Start = moves ? _firstLoud - LeadFrames : Start;
        return moves;
    }
}
