using Hark.Core.Lexicon;
using Hark.Core.Storage;
using Hark.Phonetics.Lexicons;
using Hark.Phonetics.Pronouncing;

namespace Hark.Phonetics.Tests.Lexicons;

public class TransducerTests
{
    // The worked example of the super transducer paper: four verbs, of which one takes other past endings.
    private static readonly string[] Stems = ["potop", "osmod", "natoč", "zasp"];
    private static readonly string[] Endings = ["iš", "im", "imo", "ite", "ijo", "il", "ili", "al", "ali"];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 60)];

    [Theory]
    [InlineData(false, 28, 26, 36)]
    [InlineData(true, 36, 23, 30)]
    public void The_papers_toy_lexicons_have_its_minimal_sizes(bool complete, int words, int states, int arcs)
    {
        PackedTransducer minimal = Make.Lexicon(Verbs(complete), new(Minimal: true)).Transducer;
        Assert.Equal((words, states, arcs), (minimal.WordCount, minimal.StateCount, minimal.ArcCount));
    }

    [Fact]
    public void Merging_fills_in_a_paradigm_and_the_filter_remembers_what_was_listed()
    {
        Lexicon lexicon = Make.Lexicon(Verbs(complete: false));
        Assert.True(lexicon.Transducer.StateCount <= 23);
        Assert.Equal(["z a s p i l i"], lexicon.Generalized("zaspili").Texts());
        Assert.Empty(lexicon.Listed("zaspili"));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_lexicons_round_trip_and_always_give_the_same_bytes(int seed)
    {
        var random = new Random(seed);
        List<DictionaryEntry> entries = Make.RandomEntries(random, random.Next(1, 400));
        var options = new LexiconOptions(Guesser: seed % 4 == 0);
        Lexicon super = Make.Lexicon(entries, options), minimal = Make.Lexicon(entries, new(Minimal: true));
        Make.AssertRoundTrip(entries, super);
        Make.AssertRoundTrip(entries, minimal);
        Assert.True(super.Transducer.StateCount <= minimal.Transducer.StateCount);
        Assert.All(
            Make.RandomEntries(random, 100).Select(entry => entry.Word).Except(entries.Select(entry => entry.Word)),
            word => Assert.Empty(minimal.Generalized(word)));

        // The order of words does not matter; that of one word's variants does.
        Assert.Equal(
            ModelFile.Pack(LexiconBuilder.Build(entries, options).Sections),
            ModelFile.Pack(LexiconBuilder.Build([.. entries.OrderBy(entry => entry.Word.Length)], options).Sections));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_super_transducer_is_deterministic_and_has_no_compatible_states_left(int seed)
    {
        var list = new WordList(Make.RandomEntries(new Random(seed), 300));
        Transducer minimal = Transducer.Minimal(list);
        Transducer[] both = [SimpleMerging.Run(minimal), LexiconBuilder.Super(list, minimal, new(list))];
        foreach (Transducer merged in both)
        {
            foreach ((int number, TransducerArc[] state) in merged.States.Index())
            {
                Assert.Distinct(state.Select(arc => arc.Letter));
                Assert.All(merged.States[..number], other =>
                    Assert.Contains(state, arc => other.Any(rival => rival.Letter == arc.Letter && rival != arc)));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_minimal_transducer_has_one_state_for_each_distinct_future(int seed)
    {
        DictionaryEntry[] entries = [.. Make.RandomEntries(new Random(seed), 80).DistinctBy(entry => entry.Word)];
        int futures = entries
            .SelectMany(entry => Enumerable.Range(0, entry.Word.Length + 1).Select(n => entry.Word[..n]))
            .Distinct().Select(Future).Distinct().Count();
        Assert.Equal(futures, Transducer.Minimal(new WordList(entries)).States.Length);

        // What may follow a prefix, less the phones that all its words start with: the Myhill-Nerode class.
        string Future(string prefix)
        {
            DictionaryEntry[] words =
                Array.FindAll(entries, entry => entry.Word.StartsWith(prefix, StringComparison.Ordinal));
            int shared = words.Min(word => word.Phones.AsSpan().CommonPrefixLength(words[0].Phones));
            return string.Join('|', words
                .Select(word => $"{word.Word[prefix.Length..]}={string.Join(' ', word.Phones[shared..])}")
                .Order(StringComparer.Ordinal));
        }
    }

    [Fact]
    public void Entries_at_every_limit_round_trip()
    {
        string word = new('a', DictionaryEntry.MaxLetters);
        DictionaryEntry[] entries =
        [
            new("𝒳😀", ["K"]),
            .. Enumerable.Range(0, DictionaryEntry.MaxVariants)
                .Select(i => new DictionaryEntry(word, [.. Enumerable.Repeat($"p{i}", DictionaryEntry.MaxPhones)])),
        ];
        Make.AssertRoundTrip(entries, Make.Lexicon(entries, new(Guesser: true)));
        Assert.Throws<HarkException>(() => Make.Lexicon([.. entries, new(word, ["more"])]));
    }

    [Fact]
    public void An_empty_dictionary_gives_a_lexicon_that_knows_nothing() =>
        Assert.Empty(new Pronouncer(Make.Lexicon([], new(Guesser: true))).Pronounce("word"));

    [Fact]
    public void A_lookup_allocates_nothing()
    {
        PackedTransducer transducer = Make.English.Transducer;
        Span<int> symbols = stackalloc int[64];
        transducer.Transduce("warm", symbols);
        long before = GC.GetAllocatedBytesForCurrentThread();
        int length = transducer.Transduce("kitchen", symbols);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(
            "K IH CH AH N".Split(' '), symbols[..length].ToArray().Select(phone => transducer.Phones[phone - 1]));
    }

    [Fact]
    public void The_filter_mistakes_under_one_word_in_a_thousand()
    {
        string[] words = [.. Enumerable.Range(0, 20_000).Select(i => $"in{i}")];
        var filter = new WordFilter(new SectionReader(WordFilterBuilder.Build(words), "test", WordFilter.Tag));
        Assert.All(words, word => Assert.True(filter.Contains(word)));
        Assert.InRange(Enumerable.Range(0, 200_000).Count(i => filter.Contains($"out{i}")), 50, 150);
    }

    [Fact]
    public void Damage_behind_a_valid_checksum_is_refused_or_harmless()
    {
        var random = new Random(1);
        List<DictionaryEntry> entries = Make.RandomEntries(random, 150);
        var sections = LexiconBuilder.Build(entries, new(Guesser: true)).Sections;
        int refused = 0;
        for (int round = 0; round < Fuzz.Rounds(3000); round++)
        {
            (string tag, ReadOnlyMemory<byte> good) = sections.GetAt(round % sections.Count);
            byte[] bytes = good.ToArray();
            Span<byte> hit = bytes.AsSpan(random.Next(bytes.Length));
            hit = hit[..Math.Min(hit.Length, random.Next(1, 9))];
            hit.Fill(random.GetItems<byte>([0, 255, 127, (byte)round], 1)[0]);
            try
            {
                Lexicon lexicon = Make.Open(new(sections) { [tag] = bytes });
                Assert.All(
                    entries.Take(6).SelectMany(e => lexicon.Listed(e.Word).Concat(lexicon.Unlisted(e.Word))),
                    pronunciation => Assert.NotEmpty(pronunciation.Phones));
            }
            catch (HarkException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, Fuzz.Rounds(1), Fuzz.Rounds(2999));
    }

    private static DictionaryEntry[] Verbs(bool complete) =>
    [
        .. from stem in Stems
           from ending in Endings
           where complete || !ending.Contains('l') || ending.StartsWith('a') == (stem == "zasp")
           select new DictionaryEntry(stem + ending, [.. (stem + ending).Select(letter => $"{letter}")]),
    ];
}
