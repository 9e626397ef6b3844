using System.Numerics.Tensors;
using Hark.Core.Numerics;
using Hark.Core.Signal;

namespace Hark.Core.Features;

/// <summary>
/// The frames of one utterance, kept for the search and for verification. Only the frames near speech
/// are kept, so a long silence costs neither memory nor search. Never allocates. Not thread-safe.
/// </summary>
internal sealed class Utterance
{
    /// <summary>From this probability up, a frame counts as speech.</summary>
    public const float SpeechThreshold = 0.5f;

    /// <summary>The frames kept on each side of one that may be speech.</summary>
    public const int MarginFrames = 15;

    private const float KeepThreshold = 0.3f, SurelyNoSpeech = 0.15f;
    private const int BackdropMemory = 200, ChatterMemory = 3000;

    // Of the loudest frame's amplitude: 43 dB below it.
    private const float AudibleShare = 0.007f;

    // A phone fades for up to so many frames after a phrase, while it costs no more than this above the best one.
    private const int FadingFrames = 15, FadingCost = 4 * Cost.PerNat;

    private readonly int _bands, _phones, _embeddingSize;
    private readonly float[] _logEnergies, _speech, _amplitudes;
    private readonly byte[] _phoneCosts;
    private readonly short[] _embedding;
    private readonly long[] _serials;
    private long _nextSerial;
    private int _backdropFrames;
    private (int Phone, long Until) _fading;

    // Frames before this one stay. Those after it stay only if speech follows within the margin.
    private int _settled, _marginLeft, _stored;

    // The frames in view.
    private int _first, _end = int.MaxValue;

    /// <summary>Sizes the store.</summary>
    /// <param name="bands">Log energies in a frame.</param>
    /// <param name="detector">What describes the frames.</param>
    /// <param name="maxFrames">The most frames kept.</param>
    public Utterance(int bands, ISpeechDetector detector, int maxFrames)
    {
        (_bands, _phones, MaxFrames) = (bands, detector.Phones, maxFrames);
        int rows = maxFrames + (2 * MarginFrames) + 1;
        (_logEnergies, _speech) = (Reserve.Array<float>(rows * bands), Reserve.Array<float>(rows));
        (_phoneCosts, _serials) = (Reserve.Array<byte>(rows * _phones), Reserve.Array<long>(rows));
        (_amplitudes, _embeddingSize) = (Reserve.Array<float>(rows), detector.EmbeddingSize);
        _embedding = Reserve.Array<short>(rows * _embeddingSize);
    }

    public int MaxFrames { get; }

    /// <summary>When set, silence is kept too, as training and alignment may want.</summary>
    public bool KeepsSilence { get; init; }

    /// <summary>How many frames of a <see cref="PreRoll"/> went before the input.</summary>
    public int PreRollFrames { get; set; }

    /// <summary>The frames kept.</summary>
    public int Count => Math.Min(_settled, _end) - _first;

    public int SpeechFrames { get; private set; }

    /// <summary>Frames since the last one of speech.</summary>
    public int QuietFrames { get; private set; }

    /// <inheritdoc cref="Frame.QuietAhead"/>
    public int QuietAhead { get; private set; }

    /// <summary>
    /// The recent amplitude of all that is not the speaker: noise, and talk that the network has ignored.
    /// </summary>
    public float Backdrop { get; private set; }

    /// <summary>
    /// The share of about the last half minute that was speech. A listener clears it when it has been spoken to.
    /// </summary>
    public float Chatter { get; set; }

    /// <summary>Changes whenever the frames are numbered anew, so that a search knows to start again.</summary>
    public int Numbering { get; private set; }

    /// <summary>Whether frames were lost for want of room.</summary>
    public bool Overflowed { get; private set; }

    public ReadOnlySpan<float> LogEnergies(int frame) => _logEnergies.AsSpan((_first + frame) * _bands, _bands);

    public ReadOnlySpan<byte> PhoneCosts(int frame) => _phoneCosts.AsSpan((_first + frame) * _phones, _phones);

    public ReadOnlySpan<short> Embedding(int frame) =>
        _embedding.AsSpan((_first + frame) * _embeddingSize, _embeddingSize);

    public float Speech(int frame) => _speech[_first + frame];

    /// <inheritdoc cref="Frame.Amplitude"/>
    public float Amplitude(int frame) => _amplitudes[_first + frame];

    /// <summary>A kept frame's number in the whole input. Those before it count as its first.</summary>
    public long Time(int frame) => Math.Max(Serial(frame) - PreRollFrames, 0);

    /// <summary>How many frames were added before a kept one, since the last <see cref="Reset"/>.</summary>
    public long Serial(int frame) => _serials[_first + frame];

    /// <summary>
    /// A run of frames without the faint ones at its edges. Learned features let a word reach a tenth of a second into
    /// the pause beside it, so its times are taken from this.
    /// </summary>
    public (int Start, int End) Audible(int start, int end)
    {
        ReadOnlySpan<float> amplitudes = _amplitudes.AsSpan(_first + start, end - start);
        float least = AudibleShare * TensorPrimitives.Max(amplitudes);
        (int first, int last) = (0, amplitudes.Length - 1);
        while (amplitudes[first] < least)
        {
            first++;
        }

        while (amplitudes[last] < least)
        {
            last--;
        }

        return (start + first, start + last + 1);
    }

    /// <summary>Hides the frames outside a range of those in view, until more come.</summary>
    public void Crop(int first, int end) =>
        (_first, _end, Numbering) = (_first + first, _first + end, Numbering + 1);

    /// <summary>Forgets the first frames.</summary>
    public void DropFirst(int count)
    {
        Move(count, 0, _stored - count);
        (_stored, _settled, SpeechFrames, Numbering) = (_stored - count, _settled - count, 0, Numbering + 1);
        foreach (float speech in _speech.AsSpan(0, _settled))
        {
            SpeechFrames += speech >= SpeechThreshold ? 1 : 0;
        }
    }

    /// <summary>Forgets the frames up to the last phone of a wake phrase, which is spotted before it has faded.</summary>
    public void DropPhrase(int end, int lastPhone)
    {
        _fading = (lastPhone, Serial(end - 1) + 1 + FadingFrames);
        DropFirst(end);
    }

    /// <summary>Whether a frame still holds the last sound of a phrase that was dropped.</summary>
    public bool IsFadingPhrase(int frame) => Serial(frame) < _fading.Until
        && PhoneCosts(frame)[_fading.Phone] <= TensorPrimitives.Min(PhoneCosts(frame)) + FadingCost;

    public void Add(in Frame frame)
    {
        (_first, _end) = (0, int.MaxValue);
        bool speech = frame.Speech >= SpeechThreshold;
        SpeechFrames += speech ? 1 : 0;
        QuietFrames = speech ? 0 : Math.Min(QuietFrames + 1, int.MaxValue / 2);
        QuietAhead = frame.QuietAhead;

        // It falls almost to zero, and so never among the slow subnormal numbers.
        Chatter += ((speech ? 1 : 1e-6f) - Chatter) / ChatterMemory;
        if (frame.Speech < SurelyNoSpeech)
        {
            _backdropFrames = Math.Min(_backdropFrames + 1, BackdropMemory);
            Backdrop += (frame.Amplitude - Backdrop) / _backdropFrames;
        }

        _marginLeft = KeepsSilence || frame.Speech >= KeepThreshold ? MarginFrames + 1 : _marginLeft;
        if (_marginLeft > 0 || _stored - _settled == 2 * MarginFrames)
        {
            DropAllButMargin();
        }

        frame.Bands[.._bands].CopyTo(_logEnergies.AsSpan(_stored * _bands));
        frame.PhoneCosts.CopyTo(_phoneCosts.AsSpan(_stored * _phones));
        frame.Embedding.CopyTo(_embedding.AsSpan(_stored * _embeddingSize));
        (_speech[_stored], _amplitudes[_stored], _serials[_stored]) = (frame.Speech, frame.Amplitude, _nextSerial++);
        _stored++;
        if (_marginLeft > 0)
        {
            _marginLeft--;
            Overflowed |= _stored > MaxFrames;
            _settled = _stored = Math.Min(_stored, MaxFrames);
        }
    }

    /// <summary>
    /// Starts the next utterance of the same input. The latest quiet frames stay, to go before its onset.
    /// </summary>
    public void Clear()
    {
        (_first, _end, Numbering) = (0, int.MaxValue, Numbering + 1);
        int lead = Math.Min(_stored, Math.Min(QuietFrames, MarginFrames));
        Move(_stored - lead, 0, lead);
        (_stored, _settled, _marginLeft, SpeechFrames, Overflowed) = (lead, 0, 0, 0, false);
    }

    /// <summary>Starts a new input.</summary>
    public void Reset()
    {
        (QuietFrames, _nextSerial, Backdrop, _backdropFrames, Chatter, PreRollFrames) = (0, 0, 0, 0, 0, 0);
        _fading = default;
        Clear();
    }

    private void DropAllButMargin()
    {
        if (_stored - _settled > MarginFrames)
        {
            Move(_stored - MarginFrames, _settled, MarginFrames);
            _stored = _settled + MarginFrames;
        }
    }

    private void Move(int from, int to, int count)
    {
        Array.Copy(_logEnergies, from * _bands, _logEnergies, to * _bands, count * _bands);
        Array.Copy(_phoneCosts, from * _phones, _phoneCosts, to * _phones, count * _phones);
        Array.Copy(_embedding, from * _embeddingSize, _embedding, to * _embeddingSize, count * _embeddingSize);
        Array.Copy(_speech, from, _speech, to, count);
        Array.Copy(_amplitudes, from, _amplitudes, to, count);
        Array.Copy(_serials, from, _serials, to, count);
    }
}
