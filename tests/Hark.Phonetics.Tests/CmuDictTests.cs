using Hark.Core.Storage;
using Hark.Phonetics.Lexicons;

namespace Hark.Phonetics.Tests;

public class CmuDictTests
{
    [Fact]
    public void Every_word_round_trips()
    {
        var entries = DictionaryReader.Read(
            Needs.Installed("/usr/share/pocketsphinx/model/en-us/cmudict-en-us.dict", "pocketsphinx-en-us"));
        byte[] file = ModelFile.Pack(LexiconBuilder.Build(entries, new()).Sections);
        IPronouncer lexicon = Pronouncer.Open(new ModelFile(file, "cmu"), null, null);
        foreach (var word in entries.GroupBy(entry => entry.Word))
        {
            Assert.Equal(
                word.Select(entry => string.Join(' ', entry.Phones)).Distinct(),
                lexicon.Pronounce(word.Key).Select(pronunciation => pronunciation.ToString()));
        }
    }
}
