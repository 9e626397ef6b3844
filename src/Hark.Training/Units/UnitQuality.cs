using Hark.Core.Acoustics;
using Hark.Core.Numerics;
using Hark.Core.Search;
using Hark.Training.Corpora;
using Hark.Training.Estimation;

namespace Hark.Training.Units;

/// <summary>How often a unit is heard for what it is, with no lexicon to help: the thesis's quality score.</summary>
/// <param name="Unit">Its name.</param>
/// <param name="Occurrences">In the forced alignment of the recordings.</param>
/// <param name="Correct">Those in which a free choice of units spends the most frames in this one.</param>
/// <param name="HeardAs">Its commonest mistake, or null.</param>
internal sealed record UnitQuality(string Unit, int Occurrences, int Correct, string? HeardAs)
{
    // The transcript must not be lost, however weak its units are.
    private const float ForcedBeamNats = 10_000;

    public double Percent => 100.0 * Correct / Occurrences;

    public bool IsWeak => Percent < 50;

    /// <summary>The units that occur, weakest first.</summary>
    public static UnitQuality[] Measure(Model model, IReadOnlyList<Recording> recordings, Workers workers)
    {
        (PhoneSet phones, SearchOptions search) = (model.Acoustics.Phones, model.Acoustics.Search);
        int[] units = [.. Enumerable.Range(0, phones.Names.Length).Where(unit => !phones.IsFiller(unit))];
        var anyUnits = new WordGraph(
            Array.ConvertAll(units, unit => phones.Names[unit]), Arrays.Of(units.Length, i => new WordArc(0, 0, i)),
            [0]);
        SearchGraph loop =
            SearchGraphBuilder.Build(
                anyUnits, Array.ConvertAll(units, unit => new[] { new[] { unit } }), phones, search);
        int longest = recordings.Max(recording => recording.Frames);
        (TokenDecoder Decoder, GaussianScorer Scorer)[] tools = workers.Equip(
            () => (new TokenDecoder(search.MaxTokens, longest), new GaussianScorer(model.Acoustics.Mixtures)));
        (string Said, string Heard)[][] pairs = workers.Map(recordings.Count, tools, (tool, i) =>
        {
            PhoneSpan[] Through(SearchGraph graph, float beam) =>
                Decode(graph, recordings[i], tool.Decoder, tool.Scorer, beam);
            PhoneSpan[] forced = Through(Trellis.Network(recordings[i].Words, model, search), ForcedBeamNats);
            PhoneSpan[] free = Through(loop, search.Beam);
            return forced.Where(said => said.IsInWord && free.Length > 0)
                .Select(said => (phones.Names[said.Phone], phones.Names[free.MaxBy(one => Overlap(one, said)).Phone]))
                .ToArray();
        });
        return
        [
            .. from pair in pairs.SelectMany(some => some)
               group pair.Heard by pair.Said into unit
               let mistakes = unit.Where(heard => heard != unit.Key).CountBy(heard => heard)
               let commonest = mistakes.OrderByDescending(heard => heard.Value).FirstOrDefault().Key
               let quality = new UnitQuality(unit.Key, unit.Count(), unit.Count(heard => heard == unit.Key), commonest)
               orderby quality.Percent, quality.Occurrences descending
               select quality,
        ];
    }

    private static int Overlap(PhoneSpan a, PhoneSpan b) => Math.Min(a.End, b.End) - Math.Max(a.Start, b.Start);

    private static PhoneSpan[] Decode(
        SearchGraph graph, Recording recording, TokenDecoder decoder, GaussianScorer scorer, float beamNats)
    {
        decoder.Start(graph, (int)(beamNats * Cost.PerNat));
        for (int frame = 0; frame < recording.Frames; frame++)
        {
            scorer.SetFrame(recording[frame]);
            decoder.Advance(scorer);
        }

        Span<PathEnd> best = stackalloc PathEnd[1];
        var path = new DecodedPath(recording.Frames);
        if (decoder.FindEnds(best) > 0)
        {
            decoder.Trace(best[0], path);
        }

        return path.Phones.ToArray();
    }
}
