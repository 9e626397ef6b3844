namespace Hark.Host.Loading;

/// <summary>Recognizers for clients' audio, made when first needed and then kept. Safe to share.</summary>
internal sealed class RecognizerPool(Func<Recognizer> make)
{
    /// <summary>How many clients are decoded while they speak.</summary>
    public const int MaxStreams = 4;

    private readonly Lock _lock = new();
    private readonly Stack<Recognizer> _idle = [];
    private int _lent;

    /// <summary>Null when too many are out, unless it is to be given back at once.</summary>
    public Recognizer? Borrow(bool briefly)
    {
        lock (_lock)
        {
            if (_lent >= MaxStreams && !briefly)
            {
                return null;
            }

            Recognizer recognizer = _idle.Count > 0 ? _idle.Pop() : make();
            _lent++;
            recognizer.Reset();
            return recognizer;
        }
    }

    public void Return(Recognizer recognizer)
    {
        lock (_lock)
        {
            _lent--;
            _idle.Push(recognizer);
        }
    }
}
