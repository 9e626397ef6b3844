using BenchmarkDotNet.Attributes;
using Hark.Core.Storage;
using Hark.Recognition;

namespace Hark.Perf;

/// <summary>What an application waits for: starting up, and then recognizing the sample.</summary>
public class WholeSteps
{
    private readonly ReadOnlyMemory<byte> _modelBytes = EmbeddedModel.Bytes;
    private readonly string _grammarText = Sample.GrammarText;
    private readonly Recognizer _recognizer = new(Model.English, Sample.Grammar);

    [Benchmark]
    public Model OpenModel() => new(new ModelFile(_modelBytes, "the English model"));

    [Benchmark]
    public Grammar ParseGrammar() => Grammar.Parse(_grammarText);

    [Benchmark]
    public int BuildNetwork() => SearchSpace.Of(_recognizer.Grammar, _recognizer.Model).SearchGraph.NodeCount;

    [Benchmark]
    public Recognizer MakeRecognizer() => new(_recognizer.Model, _recognizer.Grammar);

    [Benchmark]
    public RecognitionResult Recognize()
    {
        _recognizer.Reset();
        _recognizer.Hear(Sample.Samples);
        return _recognizer.Finish();
    }
}
