using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using Hark.Core.Acoustics;
using Hark.Core.Endpointing;
using Hark.Core.Features;
using Hark.Core.Signal;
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
    private readonly ISpeechDetector _detector;
    private readonly IAcousticScorer _scorer;
    private readonly Endpointer _endpointer;
    private readonly float[] _samples = new float[4096];
    private FrontEnd _frontEnd;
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
        (Model, Options) = (model, options ?? new RecognizerOptions());
        Options.Validate();
        FeatureOptions features = model.Acoustics.Features;
        _detector = model.Acoustics.NewDetector();
        _scorer = scorer ?? model.Acoustics.NewScorer();
        _frontEnd = TuneTo(Options.SampleRate);
        _endpointer = new Endpointer(features.FrameSeconds);
        Utterance = new Utterance(
            features.Filters, _detector.Phones, (int)(Options.MaxSeconds / features.FrameSeconds));
        Decoder = new UtteranceDecoder(model.Acoustics, Options, Utterance, _scorer);
        Space = space;
    }

    /// <summary>What may be said. A new grammar applies at once, to the whole of an utterance under way.</summary>
    /// <exception cref="HarkException">A word has no pronunciation; the old grammar then stays.</exception>
    public Grammar Grammar
    {
        get => _grammar ?? throw new InvalidOperationException("This recognizer does not listen for a grammar.");
        set => (Space, _grammar) = (Model.SpaceOf(value), value);
    }

    internal Model Model { get; }

    internal RecognizerOptions Options { get; }

    internal SearchSpace Space
    {
        get;
        set => Decoder.Expect(field = value);
    }

    internal Utterance Utterance { get; }

    internal UtteranceDecoder Decoder { get; }

    /// <summary>Whether an utterance is under way.</summary>
    internal bool InSpeech => Utterance.SpeechFrames >= _endpointer.ShortestSpeechFrames;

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
        while (!samples.IsEmpty)
        {
            ReadOnlySpan<float> some = Widen(samples);
            Push(some);
            samples = samples[some.Length..];
        }
    }

    /// <summary>
    /// Ends the input, and recognizes what it holds. Times start again from zero, but what was learned about the
    /// microphone stays.
    /// </summary>
    public RecognitionResult Finish()
    {
        Flush();
        RecognitionResult result = Conclude();
        StartInput();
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
            TryListen(Widen(samples[consumed..]), out int taken, out result);
            consumed += taken;
        }
        while (result is null && consumed < samples.Length);
        return result is not null;
    }

    /// <summary>The likeliest words of the utterance so far, unjudged. Asking does not change the result.</summary>
    public string Partial() => InSpeech ? string.Join(' ', Decoder.Partial(Space)) : "";

    /// <summary>
    /// Forgets the stream: the utterance under way, the time, and what was learned about the microphone.
    /// </summary>
    public void Reset() => Reset(Options.SampleRate);

    internal RecognitionResult Recognize(AudioReader audio)
    {
        Reset(audio.SampleRate);
        for (int count; !Utterance.Overflowed && (count = audio.Read(_samples)) > 0;)
        {
            Push(_samples.AsSpan(0, count));
        }

        return Finish();
    }

    /// <summary>Every utterance in a long recording, as it is found.</summary>
    internal IEnumerable<RecognitionResult> Listen(AudioReader audio)
    {
        Reset(audio.SampleRate);
        for (int count; (count = audio.Read(_samples)) > 0;)
        {
            for (int at = 0; TryListen(_samples.AsSpan(at..count), out int consumed, out RecognitionResult? result);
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

    /// <summary>The same as for 16-bit samples, with floats on their scale.</summary>
    internal void Push(ReadOnlySpan<float> samples)
    {
        while (!Utterance.Overflowed && _frontEnd.TryRead(ref samples, out Frame frame))
        {
            Utterance.Add(frame);
        }
    }

    /// <summary>The same as for 16-bit samples, with floats on their scale.</summary>
    internal bool TryListen(
        ReadOnlySpan<float> samples, out int consumed, [NotNullWhen(true)] out RecognitionResult? result)
    {
        ReadOnlySpan<float> rest = samples;
        result = null;
        while (result is null && _frontEnd.TryRead(ref rest, out Frame frame))
        {
            Utterance.Add(frame);
            Cue cue = _endpointer.After(Utterance);
            if (cue == Cue.Decode)
            {
                _endpointer.Heard(Decoder.Assess(Space));
            }
            else if (cue != Cue.KeepListening)
            {
                result = cue == Cue.End ? Conclude(handsFree: true) : null;
                Utterance.Clear();
                Decoder.Forget();
            }
        }

        consumed = samples.Length - rest.Length;
        return result is not null;
    }

    /// <summary>Ends the input, and leaves all of it in <see cref="Utterance"/>.</summary>
    internal void Flush()
    {
        while (_frontEnd.TryFlush(out Frame frame))
        {
            Utterance.Add(frame);
        }
    }

    /// <summary>Starts a new stream, at another rate than the options'.</summary>
    internal void Reset(int sampleRate)
    {
        if (_frontEnd.InputRate != sampleRate)
        {
            _frontEnd = TuneTo(sampleRate);
        }

        Decoder.Features.Mean.Reset();
        StartInput();
    }

    private FrontEnd TuneTo(int sampleRate)
    {
        var frontEnd = new FrontEnd(Model.Acoustics.Features, sampleRate, _detector);
        _scorer.Project(frontEnd.Levelling is { } rows ? new Projection(rows) : null);
        return frontEnd;
    }

    private void StartInput()
    {
        _frontEnd.Reset();
        Utterance.Reset();
        Decoder.Forget();
    }

    private RecognitionResult Conclude(bool handsFree = false)
    {
        if (Utterance.Overflowed || !InSpeech)
        {
            return Utterance.Overflowed ? _tooLong : _noSpeech;
        }

        Decoder.Decode(Space);
        RecognitionResult result = Decoder.Result(Space);
        result = handsFree && !result.Accepted ? CommandAfterTalk() ?? result : result;
        if (result.Accepted)
        {
            Decoder.Features.Mean.Remember();
        }

        return result;
    }

    // A command may follow other talk after a pause too short to end an utterance. A word or two would match by chance
    // after one pause or another, so they do not count.
    private RecognitionResult? CommandAfterTalk()
    {
        const int LeastWords = 3, MostFrames = 1000;
        while (Space.Ngrams is null && Foreground.TrySkipStretch(Utterance))
        {
            if (Utterance.Count <= MostFrames)
            {
                Decoder.Decode(Space);
                if (Decoder.Result(Space) is { Accepted: true, Words.Count: >= LeastWords } command)
                {
                    return command;
                }
            }
        }

        return null;
    }

    private ReadOnlySpan<float> Widen(ReadOnlySpan<short> samples)
    {
        int count = Math.Min(samples.Length, _samples.Length);
        TensorPrimitives.ConvertTruncating(samples[..count], _samples.AsSpan());
        return _samples.AsSpan(0, count);
    }
}
