using System.Text.RegularExpressions;

namespace Hark.Cli.Tests;

/// <summary>
/// A folder uses only the folders before it in its line. The files at a folder's top assemble its subfolders, which
/// never use them. Between projects, the compiler keeps the order.
/// </summary>
public partial class LayoutTests
{
    private static readonly Dictionary<string, string> Order = new()
    {
        ["src/Hark.Core"] =
            "Numerics Diagnostics Storage Signal Neural Features Acoustics Lexicon Ngrams Search Confidence " +
            "Endpointing",
        ["src/Hark.IO"] = "Files Text Tables Audio",
        ["src/Hark.Phonetics"] = "Words Rewriting English Lexicons Guessing Pronouncing Syllables Languages Diphones",
        ["src/Hark"] = "Grammars Ngrams Recognition",
        ["src/Hark/Grammars"] = "Syntax Formats Compiling Matching Checking",
        ["src/Hark/Grammars/Formats"] =
            "Yaml Lines RuleFiles Jsgf Srgs PhraseLists Hassil Rhasspy Rhino Vosk SpeechToPhrase Fsg Julius",
        ["src/Hark.Devices"] = "Logging Capture Playback Alsa Pins Listening",
        ["src/Hark.Training"] =
            "Corpora Models Import Estimation Units Alignment Augmentation Neural Calibration Adaptation Recipes " +
            "Ngrams",
        ["src/Hark.Training/Import"] = "Htk Sphinx",
        ["src/Hark.Tools"] = "Plots Evaluation Profiling Compiling Nano Synthesis Lexicons Enrolment",
        ["src/Hark.Cli"] = "Output Inputs Commands",
        ["firmware-host"] = "Monitoring Actions Configuration Loading Web Wyoming Discovery HomeAssistant",
    };

    // The host's ways in and out know nothing of each other.
    private static readonly string[] Strangers =
        ["firmware-host/Web", "firmware-host/Wyoming", "firmware-host/HomeAssistant"];

    private static readonly Source[] Sources =
    [
        .. from top in new[] { "src", "firmware-host" }
           from path in Directory.EnumerateFiles(Needs.Repository(top), "*.cs", SearchOption.AllDirectories)
           select new Source(
               Path.GetRelativePath(Needs.Repository(""), path).Replace('\\', '/'), File.ReadAllText(path)),
    ];

    [Fact]
    public void Every_folder_has_a_place_in_the_order() => Assert.Empty(
        Sources.Where(source => Rank(source).Contains(-1)).Select(source => source.Folder).Distinct());

    [Fact]
    public void No_folder_uses_a_later_one() => Assert.Equal("", string.Join('\n', Faults(Sources)));

    [Fact]
    public void A_use_of_a_later_folder_or_of_the_top_is_found()
    {
        Source[] sources =
        [
            new("src/Hark.IO/Top.cs", "namespace Hark.IO;\ninternal class Top(Late late);"),
            new("src/Hark.IO/Files/A.cs", "using B;\nnamespace Hark.IO.Files;\ninternal class Early(Late a, Top b);"),
            new("src/Hark.IO/Text/B.cs", "using Hark.IO.Files;\nnamespace B;\ninternal class Late(Early early);"),
        ];

        Assert.Equal(["src/Hark.IO/Files/A.cs uses Late", "src/Hark.IO/Files/A.cs uses Top"], Faults(sources).Order());
    }

    // A use is a type's name in a file that can see the type's namespace.
    private static IEnumerable<string> Faults(Source[] sources)
    {
        ILookup<string, Source> homes = sources
            .SelectMany(source => Found(Declaration(), source.Code), (source, name) => (source, name))
            .ToLookup(type => type.name, type => type.source);
        return from source in sources
               from name in Found(TypeName(), source.Code).Distinct()
               let seen = homes[name].Where(source.Sees).ToArray()
               where seen.Length > 0 && !seen.Any(home => MayUse(source, home))
               select $"{source.Path} uses {name}";
    }

    private static bool MayUse(Source user, Source home) =>
        user.Project != home.Project || user.Folder == home.Folder
        || (Rank(home).AsSpan().SequenceCompareTo(Rank(user)) < 0
            && !(Strangers.Contains(user.Folder) && Strangers.Contains(home.Folder)));

    // The place of each folder on the way down to a file, which itself comes after all the folders beside it.
    private static int[] Rank(Source source)
    {
        string[] parts = source.Folder.Split('/');
        return
        [
            .. Enumerable.Range(0, parts.Length).Skip(source.Project.Split('/').Length).Select(depth =>
                Array.IndexOf(Order.GetValueOrDefault(string.Join('/', parts[..depth]), "").Split(' '), parts[depth])),
            int.MaxValue,
        ];
    }

    private static IEnumerable<string> Found(Regex pattern, string code) =>
        pattern.Matches(code).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"(?m)^(?:public|internal)[\w ]*? (?:class|struct|interface|enum|record) (?!struct |class )(\w+)")]
    private static partial Regex Declaration();

    // Not a member that is reached through a dot, declared or assigned.
    [GeneratedRegex(@"(?<![.\w])([A-Z]\w+)\b(?! \{ get| =[ >\n])")]
    private static partial Regex TypeName();

    [GeneratedRegex("""//.*|"(?:\\.|[^"\\\n])*"(?#)""")]
    private static partial Regex CommentOrString();

    private sealed class Source(string path, string text)
    {
        private readonly string _namespace = Regex.Match(text, @"(?m)^namespace ([\w.]+)").Groups[1].Value;

        public string Path => path;

        public string Folder { get; } = path[..path.LastIndexOf('/')];

        public string Project { get; } = Regex.Match(path, "^(src/)?[^/]+").Value;

        public string Code { get; } = CommentOrString().Replace(text, "");

        public bool Sees(Source home) => $"{_namespace}.".StartsWith($"{home._namespace}.", StringComparison.Ordinal)
            || Code.Contains($"using {home._namespace};", StringComparison.Ordinal);
    }
}
