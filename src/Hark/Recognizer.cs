using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Hark.Core.Acoustics;
using Hark.Core.Endpointing;
using Hark.Core.Features;
using Hark.IO.Audio;
using Hark.Recognition;

namespace Hark;

/// <summary>
/// Hears commands in one stream of mono audio. Either the caller says where an utterance ends, with
/// <see cref="Push(ReadOnlySpan{short})"/> and <see cref="Finish"/>, or
/// <see cref="TryListen(ReadOnlySpan{short}, out int, out RecognitionResult?)"/> finds out. How the samples are cut
/// into calls never changes a result, and only making a result allocates. A recognizer belongs to one thread at a time.
/// </summary>
public sealed class Recognizer
{
    private readonly RecognitionResult _noSpeech = new() { Reason = RejectionReason.NoSpeech };
    private readonly RecognitionResult _tooLong = new() { Reason = RejectionReason.TooLong };
    private readonly AudioFrames _frames;
    private readonly IAcousticScorer _scorer;
    private readonly Endpointer _endpointer;
    private readonly ResultMaker _results;
    private readonly HandsFree _handsFree;
    private readonly WakeState? _wake;

    // Of the utterance under way: the frames of talk that are no longer kept, and whether no button marks it.
    private int _forgotten;
    private bool _isHandsFree;
    private Grammar? _grammar;

    /// <summary>Makes a recognizer, and all the memory that it will use.</summary>
    /// <exception cref="HarkException">A word of the grammar has no pronunciation.</exception>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public Recognizer(Model model, Grammar grammar, RecognizerOptions? options = null)
        : this(model, (model ?? throw new ArgumentNullException(nameof(model))).SpaceOf(grammar), options) =>
            _grammar = grammar;

    /// <summary>Makes a recognizer for free speech. Without options, it accepts every best guess.</summary>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of range.</exception>
    public Recognizer(LanguageModel languageModel, RecognizerOptions? options = null)
        : this(
            (languageModel ?? throw new ArgumentNullException(nameof(languageModel))).Model,
            languageModel.Space,
            options ?? new() { Threshold = 0 })
    {
    }

    internal Recognizer(
        Model model, SearchSpace space, RecognizerOptions? options = null, IAcousticScorer? scorer = null)
    {
        (Model, Options) = (model, (options ?? new RecognizerOptions()).Validated());
        double frameSeconds = model.Acoustics.Features.FrameSeconds;
        _frames = new AudioFrames(model.Acoustics, Options.SampleRate, (int)(Options.MaxSeconds / frameSeconds));
        _scorer = scorer ?? model.Acoustics.NewScorer();
        _scorer.Project(_frames.Projection);
        _endpointer = new Endpointer(frameSeconds, Options.Pauses);
        Decoder = new UtteranceDecoder(model.Acoustics, space, Utterance, _scorer);
        _results = new ResultMaker(Decoder, Options);
        _handsFree = new HandsFree(Decoder, _results, Options);
        _wake = Options.WakePhrases.Count == 0
            ? null
            : new WakeState(new PhraseSpotter(model, Options.WakePhrases, Utterance), Utterance, frameSeconds);
    }

    /// <summary>Raised, inside the call that takes the samples, when a wake phrase has been heard.</summary>
    public event EventHandler<WakeDetection>? Woke;

    /// <summary>What may be said. A new grammar applies at once, to the whole of an utterance under way.</summary>
    /// <exception cref="HarkException">A word has no pronunciation; the old grammar then stays.</exception>
    public Grammar Grammar
    {
        get => _grammar ?? throw new InvalidOperationException("This recognizer does not listen for a grammar.");
        set => (Space, _grammar) = (Model.SpaceOf(value), value);
    }

    /// <summary>Whether an utterance is under way: speech has been heard that has no result yet.</summary>
    public bool InSpeech => Utterance.SpeechFrames >= _endpointer.ShortestSpeechFrames;

    /// <summary>Whether a wake phrase has been heard, and its command is awaited.</summary>
    public bool IsAwake => _wake?.IsAwake == true;

    internal Model Model { get; }

    internal RecognizerOptions Options { get; }

    internal SearchSpace Space
    {
        get => Decoder.Space;
        set => Decoder.Space = value;
    }

    internal Utterance Utterance => _frames.Utterance;

    internal UtteranceDecoder Decoder { get; }

    private bool IsAsleep => _isHandsFree && _wake is { IsAwake: false };

    /// <summary>Recognizes a whole audio file as one utterance. Nothing carries over, into it or from it.</summary>
    /// <exception cref="HarkException">The file cannot be read as audio.</exception>
    public RecognitionResult Recognize(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        using var audio = AudioReader.Open(path);
        try
        {
            return Recognize(audio);
        }
        finally
        {
            Reset();
        }
    }

    /// <summary>Adds 16-bit samples to the current utterance.</summary>
    public void Push(ReadOnlySpan<short> samples)
    {
        for (; !samples.IsEmpty; samples = samples[Math.Min(samples.Length, _frames.Buffer.Length)..])
        {
            Hear(_frames.Take(samples));
        }
    }

    /// <summary>Adds samples from -1 to 1 to the current utterance.</summary>
    [OverloadResolutionPriority(-1)]
    public void Push(ReadOnlySpan<float> samples)
    {
        for (; !samples.IsEmpty; samples = samples[Math.Min(samples.Length, _frames.Buffer.Length)..])
        {
            Hear(_frames.Take(samples));
        }
    }

    /// <summary>
    /// Ends the input, and recognizes what it holds. Times start again from zero, but what was learned about the
    /// microphone stays.
    /// </summary>
    public RecognitionResult Finish()
    {
        Flush();
        RecognitionResult result = (IsAsleep ? null : Conclude()) ?? _noSpeech;
        StartInput(_frames.SampleRate);
        return result;
    }

    /// <summary>
    /// Takes 16-bit samples until an utterance ends by itself; then pass the rest in again. When the stream ends, call
    /// <see cref="Finish"/> for an utterance that was still under way.
    /// </summary>
    /// <param name="samples">The next samples of the stream.</param>
    /// <param name="consumed">How many were taken: all of them, unless there is a result.</param>
    /// <param name="result">The utterance that ended, accepted or not.</param>
    public bool TryListen(
        ReadOnlySpan<short> samples, out int consumed, [NotNullWhen(true)] out RecognitionResult? result)
    {
        consumed = 0;
        do
        {
            TryHear(_frames.Take(samples[consumed..]), out int taken, out result);
            consumed += taken;
        }
        while (result is null && consumed < samples.Length);
        return result is not null;
    }

    /// <summary>The same for samples from -1 to 1.</summary>
    /// <inheritdoc cref="TryListen(ReadOnlySpan{short}, out int, out RecognitionResult?)"/>
    [OverloadResolutionPriority(-1)]
    public bool TryListen(
        ReadOnlySpan<float> samples, out int consumed, [NotNullWhen(true)] out RecognitionResult? result)
    {
        consumed = 0;
        do
        {
            TryHear(_frames.Take(samples[consumed..]), out int taken, out result);
            consumed += taken;
        }
        while (result is null && consumed < samples.Length);
        return result is not null;
    }

    /// <summary>The likeliest words of the utterance so far, unjudged. Asking does not change the result.</summary>
    public string Partial() => InSpeech && !IsAsleep ? string.Join(' ', Decoder.Partial()) : "";

    /// <summary>
    /// Forgets the stream: the utterance under way, the time, and what was learned about the microphone.
    /// </summary>
    public void Reset() => Reset(Options.SampleRate);

    internal RecognitionResult Recognize(AudioReader audio)
    {
        Reset(audio.SampleRate);
        for (int count; !Utterance.Overflowed && (count = audio.Read(_frames.Buffer)) > 0;)
        {
            Hear(_frames.Buffer.AsSpan(0, count));
        }

        return Finish();
    }

    /// <summary>Every utterance in a long recording, as it is found.</summary>
    internal IEnumerable<RecognitionResult> Listen(AudioReader audio)
    {
        Reset(audio.SampleRate);
        for (int count; (count = audio.Read(_frames.Buffer)) > 0;)
        {
            for (int at = 0; TryHear(_frames.Buffer.AsSpan(at..count), out int consumed, out RecognitionResult? result);
                at += consumed)
            {
                yield return result;
            }
        }

        if (Finish() is { Reason: not RejectionReason.NoSpeech } last)
        {
            yield return last;
        }
    }

    /// <summary>The same as <see cref="Push(ReadOnlySpan{short})"/>, with floats on the 16-bit scale.</summary>
    internal void Hear(ReadOnlySpan<float> samples)
    {
        _isHandsFree = false;
        while (!Utterance.Overflowed && _frames.TryAdd(ref samples))
        {
            FollowFrame();
        }
    }

    /// <summary>The same as <c>TryListen</c>, with floats on the 16-bit scale.</summary>
    internal bool TryHear(
        ReadOnlySpan<float> samples, out int consumed, [NotNullWhen(true)] out RecognitionResult? result)
    {
        ReadOnlySpan<float> rest = samples;
        for ((result, _isHandsFree) = (null, true); result is null && _frames.TryAdd(ref rest);)
        {
            FollowFrame();
            result = IsAsleep ? null : Endpoint();
        }

        consumed = samples.Length - rest.Length;
        return result is not null;
    }

    /// <summary>Ends the input, and leaves all of it in <see cref="Utterance"/>.</summary>
    internal void Flush()
    {
        while (_frames.TryFlush())
        {
            FollowFrame();
        }
    }

    /// <summary>Starts a new stream, at another rate than the options'.</summary>
    internal void Reset(int sampleRate)
    {
        bool retunes = _frames.SampleRate != sampleRate;
        StartInput(sampleRate);
        Decoder.Features.Mean.Reset();
        if (retunes)
        {
            _scorer.Project(_frames.Projection);
        }
    }

    private void StartInput(int sampleRate)
    {
        _frames.Reset(sampleRate);
        _wake?.Sleep();
        (_forgotten, _isHandsFree) = (0, false);
    }

    // A wake phrase is no part of the command, even under a button.
    private void FollowFrame()
    {
        if (_wake?.Hear() is { } detection)
        {
            (_forgotten, Utterance.Chatter) = (0, 0);
            Woke?.Invoke(this, detection);
        }

        if (IsAsleep)
        {
            _wake!.Idle();
        }
        else
        {
            Decoder.Follow();
        }
    }

    // The result of the utterance that the latest frame has ended, if it has.
    private RecognitionResult? Endpoint()
    {
        if (_handsFree.Settled() is { } settled && _wake?.IsSameVoice(settled) != false)
        {
            return EndUtterance(Accept(_results.Make(settled)));
        }

        _forgotten += _handsFree.ForgetTalk();
        _wake?.Expire(InSpeech && _handsFree.HoldsWords);
        switch (_endpointer.After(Utterance))
        {
            case Cue.Decode:
                _endpointer.Heard(_handsFree.Assess());
                return null;
            case Cue.End:
                return EndUtterance(Conclude());
            case Cue.Discard:
                return EndUtterance(null);
            case Cue.KeepListening when _forgotten > Utterance.MaxFrames - TalkWindow.Frames && _forgotten > 0:
                // What is kept of endless talk may yet hold a command, so listening goes on.
                _forgotten = 0;
                return _tooLong;
            default:
                return null;
        }
    }

    private RecognitionResult? EndUtterance(RecognitionResult? result)
    {
        _forgotten = 0;
        Utterance.Clear();
        return result;
    }

    // Null when the voice is not the one that said the wake phrase.
    private RecognitionResult? Conclude()
    {
        if (Utterance.Overflowed || !InSpeech)
        {
            return Utterance.Overflowed ? _tooLong : _noSpeech;
        }

        if (!_isHandsFree)
        {
            return Accept(_results.Make(Decoder.Conclude(insist: true, handsFree: false)));
        }

        VerifiedSentence? verdict = _handsFree.Conclude();
        if (_wake?.IsSameVoice(verdict) == false)
        {
            return null;
        }

        RecognitionResult result = _results.Make(verdict);
        return Accept(result.Accepted ? result : _handsFree.CommandAfterTalk() ?? result);
    }

    // A cough does not use up the speaker's turn, and teaches nothing about the microphone.
    private RecognitionResult Accept(RecognitionResult result)
    {
        if (result.Accepted)
        {
            Utterance.Chatter = 0;
            Decoder.Features.Mean.Remember();
            _wake?.Sleep();
        }

        return result;
    }
}
