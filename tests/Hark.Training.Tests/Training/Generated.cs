using Hark.Core.Numerics;
using Hark.Training.Corpora;
using Hark.Training.Models;
using Hark.Training.Units;

namespace Hark.Training.Tests.Training;

/// <summary>Feature vectors drawn from HMMs whose parameters are known.</summary>
internal sealed class Generated(int seed)
{
    public const int Dimensions = 9;

    public static readonly string[] Phones = ["a", "b", "c", "d"];

    public Random Random { get; } = new(seed);

    /// <summary>Each phone is also a word.</summary>
    public static Inventory Units { get; } =
        new(Phones.Select(phone => UnitShape.Of(phone, [phone])), Phones.ToDictionary(
            phone => phone, phone => new[] { new[] { phone } }));

    public static float StayOf(int slot) => 0.6f + (0.1f * (slot % 3));

    public static Recording RecordingOf(string[] words, IReadOnlyList<(float[] Vector, bool IsSpeech)> frames) => new(
        new ManifestRow("generated", "", string.Join(' ', words), "", new Dictionary<string, string>(), 0),
        words,
        [.. frames.SelectMany(frame => frame.Vector)],
        [.. frames.Select(frame => frame.IsSpeech)]);

    public Gaussian AnyGaussian() =>
        new(Arrays.Of(Dimensions, _ => 3 * Normal()), Arrays.Of(Dimensions, _ => 0.5f + Random.NextSingle()));

    public float[] Draw(Gaussian from) =>
        Arrays.Of(from.Mean.Length, d => from.Mean[d] + (Normal() * MathF.Sqrt(from.Variance[d])));

    public string[] AnyWords() => Random.GetItems(Phones, Random.Next(2, 6));

    /// <summary>
    /// Speaks the words between two silences. <paramref name="emit"/> takes a slot and the phone before.
    /// </summary>
    public Recording Speak(string[] words, Func<int, string, float[]> emit)
    {
        var frames = new List<(float[], bool)>();
        string[] units = ["<sil>", .. words, "<sil>"];
        foreach ((string unit, string before) in units.Zip(units.Prepend("")))
        {
            foreach (int slot in Units.SlotsOf(Units.Find(unit)))
            {
                do
                {
                    frames.Add(unit == "<sil>" ? (emit(0, ""), false) : (emit(slot, before), true));
                }
                while (Random.NextSingle() < StayOf(slot));
            }
        }

        return RecordingOf(words, frames);
    }

    private float Normal() =>
        MathF.Sqrt(-2 * MathF.Log(1 - Random.NextSingle())) * MathF.Cos(MathF.Tau * Random.NextSingle());
}
