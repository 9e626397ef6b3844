using BenchmarkDotNet.Attributes;
using Hark.Core.Acoustics;
using Hark.Core.Search;
using Hark.Recognition;

namespace Hark.Perf;

/// <summary>Each stage from stored frames to the result, over the whole sample.</summary>
public class DecodingStages
{
    private readonly Recognizer _recognizer = new(Model.English, Sample.Grammar);
    private readonly IAcousticScorer _vectors = Model.English.Acoustics.NewScorer();
    private readonly IAcousticScorer _plain = Model.English.Acoustics.NewScorer(vectorized: false);
    private readonly ScorerTape _tape = new();
    private readonly UtteranceSearch _search;
    private readonly PathEnd[] _ends = new PathEnd[1];

    public DecodingStages()
    {
        _recognizer.Hear(Sample.Samples);
        _search =
            new UtteranceSearch(_recognizer.Utterance, Decoder.Features, _tape, Model.English.Acoustics.Search);
        _tape.Record(_vectors, () => Search());
    }

    private UtteranceDecoder Decoder => _recognizer.Decoder;

    [Benchmark]
    public void Gaussians() => _tape.AskAgain(_vectors);

    [Benchmark]
    public void GaussiansInPlainLoops() => _tape.AskAgain(_plain);

    /// <summary>With the Gaussians' costs played back.</summary>
    [Benchmark]
    public int Search()
    {
        _tape.Rewind();
        return _search.Run(_recognizer.Space.SearchGraph, null, _ends).Length;
    }

    /// <summary>The best sentence's meaning and its verification against rivals.</summary>
    [Benchmark]
    public double Verification() => Decoder.Verify(Decoder.Find(insist: true), handsFree: false)!.Confidence;
}
