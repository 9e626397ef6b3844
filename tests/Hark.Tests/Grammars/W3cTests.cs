using System.Net;
using System.Text.RegularExpressions;
using Hark.IO.Text;

namespace Hark.Tests.Grammars;

/// <summary>The test set of the SRGS 1.0 implementation report, whose files carry their own cases.</summary>
public partial class W3cTests
{
    [Fact]
    public void The_voice_cases_that_need_no_network_give_the_expected_answer()
    {
        var wrong = new List<string>();
        int cases = 0;
        foreach (string path in Directory.GetFiles(Needs.Data("ref/srgs"), "*.gr*").Order(StringComparer.Ordinal))
        {
            string text = TextFile.Read(path, System.Text.Encoding.Latin1);
            if (DtmfOrNetwork().IsMatch(text))
            {
                continue;
            }

            var meta = Case().Matches(text)
                .ToLookup(found => found.Groups[1].Value, found => WebUtility.HtmlDecode(found.Groups[3].Value));
            foreach (var input in meta.Where(entry => entry.Key.StartsWith("in.", StringComparison.Ordinal)))
            {
                cases++;
                if (Accepts(path, input.First()) == (meta["out" + input.Key[2..]].First() == "REJECT"))
                {
                    wrong.Add($"{Path.GetFileName(path)} {input.Key}");
                }
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{cases - wrong.Count} of {cases}: {string.Join(", ", wrong)}");
        Assert.InRange(cases, 280, 400);
        Assert.Equal(
            [
                "abnf-sih-header-no-newline.gram in.1", "conformance-5.grxml in.1", "conformance-5.grxml in.2",
                "no-namespace.grxml in.1",
            ],
            wrong);
    }

    private static bool Accepts(string path, string sentence)
    {
        try
        {
            return Grammar.Load(path).Match(sentence) is not null;
        }
        catch (HarkException)
        {
            return false;
        }
    }

    [GeneratedRegex("""mode\s+dtmf\s*;|mode\s*=\s*["']dtmf|\$<http:|ruleref\s+uri\s*=\s*["']http:""")]
    private static partial Regex DtmfOrNetwork();

    [GeneratedRegex("""["']((?:in|out)\.\d+)["']\s+(?:is|content\s*=)\s*(["'])(.*?)\2""", RegexOptions.Singleline)]
    private static partial Regex Case();
}
