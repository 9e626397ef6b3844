namespace Hark.Phonetics.Languages;

/// <summary>Finds the IPA vowel nearest to measured formants, as Ivanecký did to choose symbols for Slovak.</summary>
internal static class VowelChart
{
    // His table 3.3, in hertz. It has no third formant for some cardinal vowels, and no formants at all for ʊ.
    private static readonly (string Vowel, double[] Formants)[] Cardinals =
    [
        ("a", [740, 1300, 2300]),
        ("ɑ", [740, 1125, 1900]),
        ("e", [360, 2400, 2630]),
        ("ɛ", [510, 1950, 2280]),
        ("i", [250, 2800, 3400]),
        ("ɪ", [280, 2340, 2590]),
        ("o", [360, 800]),
        ("ɔ", [510, 950]),
        ("u", [250, 720]),
        ("æ", [740, 1650]),
    ];

    /// <summary>
    /// Every vowel, nearest first by Euclidean distance over F1 and F2, which all of them have. The distance over F1 to
    /// F3 is given too where both sides have a third formant.
    /// </summary>
    public static IEnumerable<(string Vowel, double DistanceHz, double? DistanceWithF3Hz)> Nearest(
        double[] formantsHz) =>
        Cardinals.Select(cardinal => (
                cardinal.Vowel,
                DistanceHz: Distance(formantsHz[..2], cardinal.Formants),
                Math.Min(formantsHz.Length, cardinal.Formants.Length) > 2
                    ? Distance(formantsHz, cardinal.Formants)
                    : (double?)null))
            .OrderBy(vowel => vowel.DistanceHz);

    private static double Distance(double[] one, double[] other) =>
        Math.Sqrt(one.Zip(other, (a, b) => (a - b) * (a - b)).Sum());
}
