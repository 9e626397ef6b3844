using Hark.Core.Features;
using Hark.Core.Search;

namespace Hark.Recognition;

/// <summary>
/// Keeps the memory of endless talk fixed. When the window is full its older part is dropped, and the rest is searched
/// again.
/// </summary>
internal static class TalkWindow
{
    public const int Frames = 1200;

    // A sentence keeps this much before it, in which verification looks for the speaker's other words.
    private const int KeptFrames = 320, ContextFrames = 80;

    public static bool IsFull(Utterance utterance) => utterance.Count >= Frames;

    /// <summary>Whether a path's words would outlast a slide.</summary>
    public static bool Keeps(Utterance utterance, DecodedPath path) =>
        path.Spoken is var (start, end) && (end == 0 || start >= utterance.Count - KeptFrames + ContextFrames);

    /// <summary>Gives the frames dropped.</summary>
    public static int Slide(Utterance utterance)
    {
        int dropped = utterance.Count - Math.Min(KeptFrames, utterance.Count / 2);
        utterance.DropFirst(dropped);
        return dropped;
    }
}
