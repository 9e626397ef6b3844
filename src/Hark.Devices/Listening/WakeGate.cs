using Hark.Devices.Capture;
using Hark.Grammars.Syntax;

namespace Hark.Devices.Listening;

/// <summary>
/// A wake phrase for models that cannot spot one, such as own-voice ones: here it has to begin an utterance. One
/// recognizer listens for the phrase, a command or both, so a bare command is not bent into the phrase.
/// </summary>
internal sealed class WakeGate
{
    public const int OpenSeconds = 6;

    private const double LeastConfidence = 0.5;

    private readonly Grammar _commands;
    private readonly string[] _phrase;
    private long _closesAt;

    public WakeGate(Grammar commands, string phrase)
    {
        _commands = commands;
        var place = new Place("the wake phrase");
        _phrase = [.. Words.Split(phrase).Select(Words.Key).Where(word => word.Length > 0)];
        Node wake = _phrase.Length > 0 ? Words.RunningText(phrase, place) : throw place.Error("it has no words.");

        // The phrase alone has to belong to some intent. Which does not matter, since it is never reported.
        Intent[] intents = [.. commands.Rules.Intents.Select((intent, index) => intent with
        {
            Sentences = Node.OneOf(Node.InOrder(Node.Optional(wake), intent.Sentences), index == 0 ? wake : Node.Void),
        })];
        Grammar = Grammar.Create(commands.Rules with { Intents = intents }).WithCourtesy(commands.TakesCourtesy);
    }

    /// <summary>What the recognizer must listen for.</summary>
    public Grammar Grammar { get; }

    /// <summary>The phrase was just said alone, and a command is awaited.</summary>
    public bool IsOpen { get; private set; }

    /// <summary>Null if no gate is needed: the phrases then go into the recognizer's options.</summary>
    public static WakeGate? For(Model model, Grammar commands, IReadOnlyList<WakePhrase> phrases) => phrases switch
    {
        _ when model.CanSpot || phrases.Count == 0 => null,
        [var only] => new WakeGate(commands, only.Text),
        _ => throw new HarkException(
            model.File.Name, "this model takes only one wake phrase. The built-in English model takes more."),
    };

    /// <summary>What to report of an utterance that ended at sample <paramref name="position"/>, or null.</summary>
    public RecognitionResult? Pass(RecognitionResult result, long position, Action onWoke)
    {
        bool woken = BeginsWithPhrase(result.Text) &&
            result.Words.Take(_phrase.Length).Average(word => word.Confidence) >= LeastConfidence;
        if (woken)
        {
            onWoke();
        }

        if (woken && result.Words.Count == _phrase.Length)
        {
            (IsOpen, _closesAt) = (true, position + (OpenSeconds * AudioRing.SampleRate));
            return null;
        }

        if (!woken && !IsOpen)
        {
            return null;
        }

        // A cough does not use up the user's turn.
        RecognitionResult command = Strip(result);
        IsOpen &= !command.Accepted;
        return command;
    }

    /// <summary>The result as if the phrase had not been said.</summary>
    public RecognitionResult Strip(RecognitionResult result)
    {
        Alternative[] alternatives = [.. result.Alternatives.Select(Strip).OfType<Alternative>()];
        return !result.Accepted ? result with { Alternatives = alternatives }
            : Strip(new Alternative(result.Text, result.Intent, result.Slots, result.Confidence)) is not { } command
            ? new() { Reason = RejectionReason.NoMatch, Alternatives = alternatives }
            : result with
            {
                Text = command.Text,
                Intent = command.Intent,
                Slots = command.Slots,
                Words = [.. result.Words.TakeLast(command.Text.Split(' ').Length)],
                Alternatives = alternatives,
            };
    }

    /// <summary>Closes when the time is up, but never on someone who has begun to speak.</summary>
    public void Advance(long position, bool inSpeech) => IsOpen &= inSpeech || position < _closesAt;

    public void Close() => IsOpen = false;

    private bool BeginsWithPhrase(string text) =>
        text.Split(' ').Take(_phrase.Length).Select(Words.Key).SequenceEqual(_phrase);

    private Alternative? Strip(Alternative heard)
    {
        string[] words = heard.Text.Split(' ');
        GrammarMatch? match = BeginsWithPhrase(heard.Text) ? _commands.Match(words.AsSpan(_phrase.Length)) : null;
        return (match ?? _commands.Match(words)) is { Text.Length: > 0 } command
            ? new Alternative(command.Text, command.Intent, command.Slots, heard.Confidence)
            : null;
    }
}
