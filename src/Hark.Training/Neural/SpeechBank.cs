using Hark.Core.Numerics;
using Hark.Training.Corpora;

namespace Hark.Training.Neural;

/// <summary>A recording with its labels.</summary>
internal sealed record LabelledSpeech(ManifestRow Row, short[] Samples, Labels Labels);

/// <summary>
/// The speech that scenes are made of. A large corpus is drawn from more often, but less than in proportion.
/// </summary>
internal sealed class SpeechBank
{
    // A corpus's share of the time grows with this power of its length. One with few different words has less to
    // teach, and gets less.
    private const double SharePower = 0.8, VariedWords = 100, LeastVariety = 0.4;

    // About the most frames of one recording that a scene uses.
    private const int UsedFrames = 450;

    private readonly double[] _odds;

    public SpeechBank(IEnumerable<LabelledSpeech[]> corpora)
    {
        Corpora = [.. corpora.Where(corpus => corpus.Length > 0)];
        Shares = Array.ConvertAll(Corpora, corpus =>
            Math.Pow(corpus.Sum(SpokenFrames), SharePower) * Math.Clamp(
                corpus.SelectMany(one => Transcript.Words(one.Row.Text)).Distinct().Count() / VariedWords,
                LeastVariety,
                1));
        _odds = Arrays.Of(
            Corpora.Length, i => Shares[i] / Corpora[i].Average(one => Math.Min(SpokenFrames(one), UsedFrames)));
    }

    public LabelledSpeech[][] Corpora { get; }

    /// <summary>Each corpus's share of the speech in scenes, in no particular unit.</summary>
    public double[] Shares { get; }

    /// <summary>The recordings that are sentences, to be talk in the background.</summary>
    public short[][] Talk =>
        [.. Corpora.SelectMany(corpus => corpus).Where(one => one.Labels.Words.Length >= 8).Select(one => one.Samples)];

    /// <summary>A corpus, and the place of a recording in it.</summary>
    public (int Corpus, int Index) Draw(Random random)
    {
        double draw = random.NextDouble() * _odds.Sum();
        int corpus = 0;
        for (; corpus < _odds.Length - 1 && (draw -= _odds[corpus]) >= 0; corpus++)
        {
        }

        return (corpus, random.Next(Corpora[corpus].Length));
    }

    private static double SpokenFrames(LabelledSpeech one) =>
        one.Labels.Words[^1].End.Value - one.Labels.Words[0].Start.Value;
}
