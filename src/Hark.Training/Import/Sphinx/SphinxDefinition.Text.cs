using System.Globalization;
using Hark.Core.Acoustics;
using Hark.IO.Text;
using Hark.Training.Models;

namespace Hark.Training.Import.Sphinx;

// The text form: the version, six counts, and then a row for each phone and each triphone, such as
//
//   AA  B  K  i  n/a  2  158  166  210  N      phone, left, right, position, attribute, matrix, tied states, exit
internal sealed partial class SphinxDefinition
{
    private const int FieldsBeforeStates = 6;

    private void ReadText(string text, string path)
    {
        Dictionary<string, int> counts = [], phones = [];
        int line = 1, rows = 0;
        HarkException Fault(string cause) => new(path, cause, line);
        int Number(string field, int min, int max, string what) =>
            int.TryParse(field, CultureInfo.InvariantCulture, out int number) && number >= min && number <= max
                ? number
                : throw Fault($"{what} is \"{field}\", where {min} to {max} is expected.");
        int Count(string name, int min, int max) =>
            counts.TryGetValue(name, out int count) && count >= min && count <= max
            ? count
            : throw Fault($"the header needs \"{name}\", from {min} to the limit of {max}.");
        int Phone(string name) =>
            phones.TryGetValue(name, out int phone) ? phone : throw Fault($"\"{name}\" is not among the base phones.");

        foreach ((string row, int number) in TextFile.Lines(text))
        {
            line = number;
            string[] fields = row.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (fields is [['#', ..], ..] or ["0.3"])
            {
                continue;
            }

            if (fields is [var value, ['n', '_', ..] name])
            {
                counts[name] = Number(value, 0, int.MaxValue, name);
                continue;
            }

            if (fields.Length < FieldsBeforeStates + 2 || fields[^1] != "N")
            {
                throw Fault("expected a row of a Sphinx mdef file, version 0.3, such as \"AA - - - n/a 0 0 1 2 N\".");
            }

            if (rows == 0)
            {
                WithoutContext = new Unit[Count("n_base", 1, byte.MaxValue)];
                PhoneOfState = new int[Count("n_tied_state", 1, MixtureTable.MaxStates)];
                (Topologies, UnitStates) =
                    (Count("n_tied_tmat", 1, ushort.MaxValue), fields.Length - FieldsBeforeStates - 1);
                Count("n_tri", 0, MaxTriphones);
            }

            if (fields.Length != FieldsBeforeStates + UnitStates + 1 || UnitStates > PhoneSet.MaxUnitStates)
            {
                throw Fault($"all phones must have as many states, up to {PhoneSet.MaxUnitStates}.");
            }

            var unit = new Unit(
                Number(fields[5], 0, Topologies - 1, "the transition matrix"),
                Array.ConvertAll(
                    fields[FieldsBeforeStates..^1], state => Number(state, 0, PhoneOfState.Length - 1, "a state")));
            if (rows++ < WithoutContext.Length)
            {
                _ = phones.TryAdd(fields[0], phones.Count) ? 0 : throw Fault($"the phone \"{fields[0]}\" comes twice.");
                Silence = fields[0] == "SIL" ? Phone("SIL") : Silence;
                AddPhone(Phone(fields[0]), unit, isFiller: fields[4] == "filler");
            }
            else
            {
                int position = fields[3] is [var code] && "ibes".IndexOf(code) is >= 0 and int known
                    ? known
                    : throw Fault($"the position \"{fields[3]}\" is not b, e, i or s.");
                AddTriphone(Phone(fields[0]), Phone(fields[1]), Phone(fields[2]), position, unit);
            }
        }

        Names = rows == 0 || rows != WithoutContext.Length + Count("n_tri", 0, MaxTriphones)
            ? throw Fault($"the file has {rows} phones and triphones, which is not what its header says.")
            : Silence >= 0 ? [.. phones.Keys] : throw Fault("the model has no phone \"SIL\".");
    }
}
