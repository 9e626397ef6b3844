using System.CommandLine;
using Hark.Core.Lexicon;
using Hark.Core.Storage;
using Hark.IO.Files;
using Hark.Phonetics.Guessing;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;
using Hark.Tools.Lexicons;

namespace Hark.Cli.Commands;

internal static class LexiconCommand
{
    public static Command Create() => new(
        "lexicon", "Build and study lexicons.\nExample: hark lexicon build words.dict -o words.hark")
    {
        Build(), Info(), LexiconEvaluateCommand.Create(), Export(),
    };

    public static Argument<string> DictionaryArgument() => Options.Argument<string>(
        "DICTIONARY", "A dictionary in CMU, Sphinx, HTK or tab-separated form.", ArgumentArity.ExactlyOne);

    private static Argument<string?> LexiconArgument() => Options.Argument<string?>(
        "LEXICON", "A lexicon or model. [default: the built-in one]", ArgumentArity.ZeroOrOne);

    private static Command Build()
    {
        Argument<string> dictionary = DictionaryArgument();
        var minimal = new Option<bool>("--minimal") { Description = "Accept the listed words and no others." };
        var guesser = new Option<bool>("--guesser") { Description = "Also train a guesser for unlisted words." };
        var command = new Command(
            "build", "Pack a dictionary.\nExample: hark lexicon build words.dict --guesser -o words.hark")
        {
            dictionary, Options.Output, minimal, guesser, Options.Language, Options.Json,
        };
        command.SetAction(parsed =>
        {
            string source = parsed.GetRequiredValue(dictionary), output = parsed.GetRequiredValue(Options.Output);
            List<DictionaryEntry> entries = DictionaryReader.Read(source, null, Options.Legacy(parsed));
            if (entries.Count == 0)
            {
                throw new HarkException(source, "the dictionary has no words.");
            }

            BuiltLexicon built = LexiconBuilder.Build(entries, new(parsed.GetValue(minimal), parsed.GetValue(guesser)));
            byte[] bytes = ModelFile.Pack(built.Sections);
            OutputFile.Write(output, bytes);
            Describe(new ModelFile(bytes, output), built, parsed.GetValue(Options.Json));
        });
        return command;
    }

    private static Command Info()
    {
        Argument<string?> lexicon = LexiconArgument();
        var command = new Command("info", "Describe a lexicon.\nExample: hark lexicon info words.hark")
        {
            lexicon, Options.Json,
        };
        command.SetAction(parsed =>
            Describe(ModelInfoCommand.Open(parsed.GetValue(lexicon)), null, parsed.GetValue(Options.Json)));
        return command;
    }

    private static Command Export()
    {
        Argument<string?> lexicon = LexiconArgument();
        Option<string?> format = Options.Choice(
            "--format", "What to write. [default: graphviz for .dot or .gv, else openfst]", "graphviz", "openfst");
        var command = new Command(
            "export", "Write a transducer as text.\nExample: hark lexicon export words.hark -o words.dot")
        {
            lexicon, Options.Output, format,
        };
        command.SetAction(parsed =>
        {
            ModelFile file = ModelInfoCommand.Open(parsed.GetValue(lexicon));
            var export = new TransducerExport(new Lexicon(file).Transducer, file.Name);
            string output = parsed.GetRequiredValue(Options.Output);
            string byName = Path.GetExtension(output) is ".dot" or ".gv" ? "graphviz" : "openfst";
            if ((parsed.GetValue(format) ?? byName) == "graphviz")
            {
                OutputFile.Write(output, export.ToGraphviz());
                return;
            }

            OutputFile.Write(output, export.ToOpenFst());
            OutputFile.Write($"{output}.isyms", export.LetterSymbols);
            OutputFile.Write($"{output}.osyms", export.PhoneSymbols);
            Terminal.Progress($"Wrote {output}, with its symbol tables in {output}.isyms and {output}.osyms.");
        });
        return command;
    }

    private static void Describe(ModelFile file, BuiltLexicon? built, bool asJson)
    {
        var lexicon = new Lexicon(file);
        PackedTransducer transducer = lexicon.Transducer;
        string kind = lexicon.IsMinimal ? "minimal" : "super";
        string letters = string.Concat(transducer.Alphabet.ToArray().Order());
        int transducerBytes = Bytes(PackedTransducer.Tag), filterBytes = Bytes(WordFilter.Tag);
        int guesserBytes = Bytes(GraphoneModel.Tag);
        if (asJson)
        {
            Terminal.Json(json =>
            {
                json.WriteString("file", file.Name);
                json.WriteNumber("words", transducer.WordCount);
                json.WriteNumber("states", transducer.StateCount);
                json.WriteNumber("arcs", transducer.ArcCount);
                json.WriteNumber("bytes", file.Length);
                json.WriteString("kind", kind);
                json.WriteNumber("letters", letters.Length);
                json.WriteNumber("phones", transducer.Phones.Count);
                json.WriteNumber("transducer_bytes", transducerBytes);
                json.WriteNumber("filter_bytes", filterBytes);
                json.WriteNumber("guesser_bytes", guesserBytes);
                if (built is not null)
                {
                    json.WriteNumber("minimal_states", built.MinimalStates);
                    json.WriteNumber("minimal_arcs", built.MinimalArcs);
                }
            });
            return;
        }

        Terminal.Line($"{file.Name}: {kind} transducer of {transducer.WordCount:N0} words");
        Terminal.Line($"  states   {transducer.StateCount:N0}{Saving(transducer.StateCount, built?.MinimalStates)}");
        Terminal.Line($"  arcs     {transducer.ArcCount:N0}{Saving(transducer.ArcCount, built?.MinimalArcs)}");
        Terminal.Line($"  bytes    {file.Length:N0} " +
            $"(transducer {transducerBytes:N0}, filter {filterBytes:N0}, guesser {guesserBytes:N0})");
        Terminal.Line($"  letters  {letters}");
        Terminal.Line($"  phones   {string.Join(' ', transducer.Phones)}");

        int Bytes(string tag) => file.Contents.FirstOrDefault(section => section.Tag == tag).Length;

        static string Saving(int count, int? minimal) =>
            minimal > count ? $" ({100 - (100.0 * count / minimal):0.0}% fewer than the minimal {minimal:N0})" : "";
    }
}
