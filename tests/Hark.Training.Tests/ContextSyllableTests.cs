using Hark.Phonetics.Languages;
using Hark.Training.Units;

namespace Hark.Training.Tests;

public sealed class ContextSyllableTests
{
    [Fact]
    public void A_Lithuanian_syllable_sees_one_phone_of_each_neighbour()
    {
        Transcriber transcriber = Language.Find("lt")!.Transcriber();
        Assert.All(ThesisRows.Lithuanian("context"), row =>
        {
            string[] syllables = row.Input.Split('-', '+');
            string left = ContextClasses.AsLeftNeighbour(transcriber.Transcribe(syllables[0], 1)[0].Phones);
            string right = ContextClasses.AsRightNeighbour(transcriber.Transcribe(syllables[2], 1)[0].Phones);
            Assert.Equal(row.Expected, $"{left}-{syllables[1]}+{right}");
        });
    }
}
