using System.Numerics.Tensors;
using Hark.Core.Features;
using Hark.Training.Augmentation;

namespace Hark.Training.Neural;

/// <summary>
/// Makes labelled scenes: it cuts phrases from the speech, lays them out between pauses, and has them mixed. Only the
/// speaker in front is labelled; all other talk is silence. One for each thread.
/// </summary>
internal sealed class SceneComposer(
    SceneSources sources, DiphoneSplicer splicer, FeatureOptions teacher, ushort silence)
{
    // A cut in the middle of speech is faded over this many samples.
    private const int FadeSamples = 160, LeastCutFrames = 22;

    private readonly SceneMixer _mixer = new(sources.Sounds);
    private readonly int _hop = teacher.HopSamples, _offset = (int)teacher.SamplesBefore(0);
    private float[] _samples = [];
    private ushort[] _states = [];
    private int _frames;

    // Whether the scene starts and ends with its speech, as a clip that was cut by its level does.
    private bool _isTrimmed;

    public ReadOnlySpan<float> Samples => _samples.AsSpan(0, _frames * _hop);

    /// <summary>Whether other people talk from the start of the latest scene.</summary>
    public bool HasTalk { get; private set; }

    /// <summary>The corpus of the latest speaker.</summary>
    public int Corpus { get; private set; }

    /// <summary>The label of a sample of the latest scene.</summary>
    public ushort StateAt(int sample) => _states[Math.Min(sample / _hop, _frames - 1)];

    /// <summary>
    /// Makes a scene of at most this many samples, and not much shorter unless the rest is worth another.
    /// </summary>
    public void Compose(int mostSamples, int leastRest, Random random)
    {
        int limit = (mostSamples / _hop) + 1;
        if (_states.Length < limit)
        {
            (_samples, _states) = (new float[limit * _hop], new ushort[limit]);
        }

        _samples.AsSpan(0, limit * _hop).Clear();
        _states.AsSpan().Fill(silence);
        Ambience place = Ambience.Draw(random);
        _isTrimmed = random.Chance(0.12);
        _frames = _isTrimmed ? 0 : Math.Min(Pause(place, random), limit / 2);
        if (random.Chance(0.04))
        {
            place = place with { Talkers = 0, NoiseBelow = 0 };
            _frames = Math.Min(random.Next(100, 300), limit);
        }
        else
        {
            AddPhrases(limit, random);
            int pause = place.IsTalkFitful ? random.Next(60, 330) : _isTrimmed ? 0 : Pause(place, random);
            _frames = Math.Min(_frames + pause + (place.IsFar ? random.Next(25) : 0), limit);
        }

        // Trimming may have left nothing of a short word.
        _frames = (limit - _frames) * _hop < leastRest ? limit : Math.Max(_frames, LeastCutFrames);
        HasTalk = place is { Talkers: > 0, IsTalkFitful: false };
        _mixer.Mix(_samples.AsSpan(0, _frames * _hop), place, random);
    }

    private static int Pause(Ambience place, Random random) => random.NextDouble() switch
    {
        < 0.2 => random.Next(3),
        < 0.78 => random.Next(50),
        _ => random.Next(place.Talkers > 0 ? 230 : 150),
    };

    // A speaker may go on with more of the recording, or with their next. Words spliced from here and there keep the
    // network from learning the corpus's sentences.
    private void AddPhrases(int limit, Random random)
    {
        (Corpus, int index) = sources.Speech.Draw(random);
        LabelledSpeech[] corpus = sources.Speech.Corpora[Corpus];
        bool isSpliced = random.Chance(0.15);
        AddPhrase(corpus[index], limit, 1, isSpliced || random.Chance(0.4), random);
        while (_frames + 80 < limit && random.Chance(isSpliced ? 0.8 : 0.25))
        {
            int next = (index + 1) % corpus.Length;
            index = corpus[next].Row.Speaker is { Length: > 0 } name && name == corpus[index].Row.Speaker ? next
                : index;
            _frames += Math.Min(random.Next(isSpliced ? 12 : random.Chance(0.3) ? 170 : 60), limit - _frames - 20);

            // A word that follows at once is the speaker's even when it is much softer.
            float gain = random.LogBetween(isSpliced ? 0.35 : 0.6, 1.6);
            AddPhrase(corpus[index], limit, gain, isSpliced || random.Chance(0.4), random);
        }
    }

    // Commands are short, and corpora have few short sentences, so some phrases are a word or three of a long one.
    // Half of all phrases are nonsense.
    private void AddPhrase(LabelledSpeech recording, int limit, float gain, bool brief, Random random)
    {
        recording = random.Chance(0.5) ? splicer.Splice(recording, random) : recording;
        Range[] words = recording.Labels.Words;
        int Start(int word) =>
            word < words.Length ? words[word].Start.Value : (recording.Samples.Length - _offset) / _hop;
        int End(int word) => word >= 0 ? words[word].End.Value : 0;

        brief &= words.Length > 3;
        int room = limit - _frames, first = 0, most = words.Length;
        if (brief && random.Chance(0.4))
        {
            // The word before a pause is drawn out and fades, as one that is said alone does.
            first = most = random.Pick([.. Enumerable.Range(0, words.Length)
                .Where(word => word == words.Length - 1 || Start(word + 1) > End(word) + 3)]);
        }
        else if (brief || End(words.Length - 1) - Start(0) > room)
        {
            first = random.Next(brief ? words.Length : words.Length - (words.Length / 4));

            // A word after a pause starts more naturally.
            for (int back = first; back >= Math.Max(first - 2, 0); back--)
            {
                first = Start(back) > End(back - 1) + 3 ? back : first;
            }

            most = brief ? first + random.Next(3) : most;
        }

        int last = first;
        while (last + 1 < words.Length && End(last + 1) - Start(first) + 10 < room
            && (last < most || End(last) - Start(first) < LeastCutFrames))
        {
            last++;
        }

        // Some of the recording's own pause comes along on each side.
        int from = Math.Max(End(first - 1), Start(first) - (_isTrimmed ? random.Next(-2, 3) : random.Next(2, 20)));
        int to = End(last) + (_isTrimmed ? random.Next(-4, 4) : random.Next(4, 25));
        to = Math.Min(Math.Min(Start(last + 1), to), from + room);
        if (to > from)
        {
            Span<float> laid = _samples.AsSpan(_frames * _hop, (to - from) * _hop);
            ReadOnlySpan<short> said = recording.Samples.AsSpan((from * _hop) + _offset, laid.Length);
            TensorPrimitives.ConvertTruncating(said, laid);

            // People trail off towards the end of an order.
            float fall = random.Chance(0.3) ? MathF.Pow(random.LogBetween(0.4, 1.2), 1f / (to - from)) : 1;
            for (int at = 0; at < laid.Length; at += _hop, gain *= fall)
            {
                TensorPrimitives.Multiply(laid.Slice(at, _hop), gain, laid.Slice(at, _hop));
            }

            for (int i = 0; i < Math.Min(FadeSamples, laid.Length); i++)
            {
                laid[i] *= i / (float)FadeSamples;
                laid[^(i + 1)] *= i / (float)FadeSamples;
            }

            recording.Labels.States.AsSpan(from..to).CopyTo(_states.AsSpan(_frames));
            _frames += to - from;
        }
    }
}
