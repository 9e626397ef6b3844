namespace Hark.Nano;

/// <summary>The grammar's words, and the intent and slots of each of its sentences.</summary>
internal sealed class Phrasebook
{
    public const int MaxTexts = 4000, MaxTextLength = 255, MaxSentences = 1000, MaxSentenceWords = 32;

    private readonly short[] _bundle;
    private readonly string[] _texts;
    private readonly int _sentenceCount, _sentences;

    /// <summary>
    /// Reads the number of texts and the longest length; each one's length and UTF-16 code units; how many of them,
    /// from the first, are words; the number of sentences; and each one's length, words, intent and slots.
    /// </summary>
    public Phrasebook(BundleReader reader)
    {
        _bundle = reader.Words;
        _texts = new string[reader.Next(1, MaxTexts)];
        char[] letters = new char[reader.Next(1, MaxTextLength)];
        for (int text = 0; text < _texts.Length; text++)
        {
            int length = reader.Next(0, letters.Length), start = reader.Table(length);
            for (int i = 0; i < length; i++)
            {
                letters[i] = (char)_bundle[start + i];
            }

            _texts[text] = new string(letters, 0, length);
        }

        Words = reader.Next(0, _texts.Length);
        _sentenceCount = reader.Next(0, MaxSentences);
        _sentences = reader.Table(0);
        for (int i = 0; i < _sentenceCount; i++)
        {
            reader.Table(reader.Next(1, MaxSentenceWords) + 2, 0, _texts.Length - 1);
        }
    }

    public int Words { get; }

    public string Text(int index) => _texts[index];

    /// <summary>Finds what a sentence means; both texts are empty when the bundle does not say.</summary>
    public void Explain(short[] words, int count, out string intent, out string slots)
    {
        intent = slots = "";
        for (int i = 0, at = _sentences; i < _sentenceCount; i++, at += _bundle[at] + 3)
        {
            int same = 0;
            while (_bundle[at] == count && same < count && _bundle[at + 1 + same] == words[same])
            {
                same++;
            }

            if (same == _bundle[at])
            {
                intent = _texts[_bundle[at + count + 1]];
                slots = _texts[_bundle[at + count + 2]];
                return;
            }
        }
    }
}
