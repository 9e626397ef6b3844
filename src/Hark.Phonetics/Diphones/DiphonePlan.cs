using System.Globalization;
using System.Text;
using Hark.IO.Tables;
using Hark.Phonetics.Rewriting;

namespace Hark.Phonetics.Diphones;

internal enum PlanAction
{
    Use,
    Substitute,
    Stretch,
    HalfPhones,
}

/// <summary>
/// How to make a diphone: its first half is that of one recorded diphone, and its second that of another.
/// </summary>
internal sealed record DiphoneRecipe(PlanAction Action, Diphone First, Diphone Second);

/// <summary>An inventory of diphones to record, and how to make every pair of phonemes from it.</summary>
internal sealed class DiphonePlan(PhonemeSet phonemes, Dictionary<Diphone, DiphoneRecipe> recipes)
{
    private const string Header = "diphone\taction\tfrom\tcount";

    private static readonly string[] ActionNames = ["use", "substitute", "stretch", "half-phones"];

    public PhonemeSet Phonemes => phonemes;

    public DiphoneRecipe this[Diphone diphone] => recipes[diphone];

    public static string Name(PlanAction action) => ActionNames[(int)action];

    /// <summary>The plan that records every pair.</summary>
    public static DiphonePlan Unreduced(PhonemeSet phonemes) =>
        new(phonemes, phonemes.Pairs.ToDictionary(pair => pair, pair => new DiphoneRecipe(PlanAction.Use, pair, pair)));

    /// <summary>Reads what <see cref="ToTable"/> wrote, or a user's edit of it.</summary>
    public static DiphonePlan Read(string path, PhonemeSet phonemes)
    {
        var recipes = new Dictionary<Diphone, DiphoneRecipe>();
        DataFile.Read(path).ForEachLine((line, _) =>
        {
            string[] cells = line.Split(['\t', ' ', ',', ';', '"'], StringSplitOptions.RemoveEmptyEntries);
            if (cells is not [var name, var action, .. var from])
            {
                throw DataFile.Fault("expected a diphone and an action.");
            }

            if (!name.Equals("diphone", StringComparison.OrdinalIgnoreCase))
            {
                Diphone diphone = phonemes.Parse(name);
                recipes[diphone] = ((PlanAction)Array.IndexOf(ActionNames, action.ToLowerInvariant()), from) switch
                {
                    (var plain and (PlanAction.Use or PlanAction.Stretch), _) =>
                        new DiphoneRecipe(plain, diphone, diphone),
                    (PlanAction.Substitute, [var other, ..]) =>
                        new DiphoneRecipe(PlanAction.Substitute, phonemes.Parse(other), phonemes.Parse(other)),
                    (PlanAction.HalfPhones, [var first, var second, ..]) =>
                        new DiphoneRecipe(PlanAction.HalfPhones, phonemes.Parse(first), phonemes.Parse(second)),
                    _ => throw DataFile.Fault(
                        "expected use, stretch, substitute and a diphone, or half-phones and two."),
                };
            }
        });
        var plan = new DiphonePlan(phonemes, recipes);
        return plan.Fault() is { } fault ? throw new HarkException(path, fault) : plan;
    }

    public IEnumerable<Diphone> With(PlanAction action) =>
        phonemes.Pairs.Where(diphone => recipes[diphone].Action == action);

    /// <summary>A row for every pair: the inventory first, and within each action the commonest first.</summary>
    public string ToTable(DiphoneCounts counts)
    {
        StringBuilder table = new StringBuilder(Header).Append('\n');
        foreach (Diphone diphone in phonemes.Pairs.OrderBy(pair => (recipes[pair].Action, -counts[pair])))
        {
            (PlanAction action, Diphone first, Diphone second) = recipes[diphone];
            string from = action switch
            {
                PlanAction.Substitute => phonemes.Name(first),
                PlanAction.HalfPhones => $"{phonemes.Name(first)} {phonemes.Name(second)}",
                _ => "",
            };
            table.Append(SpreadsheetCell.Row(phonemes.Name(diphone), Name(action), from))
                .Append(CultureInfo.InvariantCulture, $"\t{counts[diphone]}\n");
        }

        return table.ToString();
    }

    /// <summary>Why speech could not be made by this plan, or null.</summary>
    public string? Fault()
    {
        if (phonemes.Pairs.Where(diphone => !recipes.ContainsKey(diphone)).ToArray() is [var absent, ..])
        {
            return $"{phonemes.Name(absent)} has no plan. Is the plan for another language?";
        }

        HashSet<byte> stretchedInto = [PhonemeSet.Pause, .. With(PlanAction.Stretch).Select(diphone => diphone.Right)];
        foreach ((Diphone diphone, (PlanAction action, Diphone first, Diphone second)) in recipes)
        {
            if (action == PlanAction.Stretch &&
                (stretchedInto.Contains(diphone.Left) || diphone.Right == PhonemeSet.Pause))
            {
                return $"{phonemes.Name(diphone)} is stretched, but has a pause or could follow another that is.";
            }

            if (action != PlanAction.Stretch &&
                (recipes[first].Action, recipes[second].Action) != (PlanAction.Use, PlanAction.Use))
            {
                return $"{phonemes.Name(diphone)} is made from a diphone that is not in the inventory.";
            }
        }

        return null;
    }
}
