using Hark.Core.Numerics;
using Hark.IO.Audio;
using Hark.Training.Corpora;

namespace Hark.Training.Tests.Training;

/// <summary>Recordings in a language whose phones are pairs of tones, so that every boundary is known.</summary>
internal sealed class ToneCorpus : IDisposable
{
    public const int Rate = 8000;

    private const string Letters = "aioktms";

    private readonly Scratch _scratch = new();
    private readonly Random _random = new(8);

    /// <param name="recordings">How many to make.</param>
    /// <param name="wordsEach">The words in each.</param>
    public ToneCorpus(int recordings, int wordsEach)
    {
        DictionaryPath = _scratch.Write(
            "tones.dic", string.Concat(Words.Select(word => $"{word} {string.Join(' ', word.ToCharArray())}\n")));
        Rows = Arrays.Of(
            recordings, i => Say(wordsEach == 1 ? [Words[i % Words.Length]] : _random.GetItems(Words, wordsEach)));
    }

    /// <summary>Each is spelt as it is said.</summary>
    public static string[] Words { get; } = ["kami", "kato", "mito", "soka", "tis", "mas"];

    public string DictionaryPath { get; }

    public ManifestRow[] Rows { get; }

    /// <summary>For each recording, when each of its phones starts.</summary>
    public Dictionary<string, double[]> PhoneStarts { get; } = [];

    public string PathOf(string name) => _scratch.PathOf(name);

    public ManifestRow Say(params string[] words)
    {
        (List<float> samples, List<double> starts) = ([], []);
        foreach (char phone in $" {string.Concat(words)} ")
        {
            int number = Letters.IndexOf(phone);
            int length = number < 0 ? Rate / 4 : _random.Next(Rate * 7 / 100, Rate * 15 / 100);
            starts.AddRange(number < 0 ? [] : [samples.Count / (double)Rate]);
            double pitch = (0.98 + (0.04 * _random.NextDouble())) * Math.Tau / Rate, loudness = number < 0 ? 0 : 3000;
            int lowHz = 300 + (170 * number), highHz = 1700 + (250 * (number * 3 % 7));
            samples.AddRange(Enumerable.Range(0, length).Select(i => (float)((60 * (_random.NextDouble() - 0.5))
                + (loudness * (Math.Sin(i * pitch * lowHz) + Math.Sin(i * pitch * highHz))))));
        }

        string path = PathOf($"{PhoneStarts.Count}.wav");
        WavWriter.Write(path, [.. samples], Rate);
        PhoneStarts[path] = [.. starts];
        return new ManifestRow(
            path, "", string.Join(' ', words), "", new Dictionary<string, string>(), PhoneStarts.Count + 1);
    }

    public void Dispose() => _scratch.Dispose();
}
