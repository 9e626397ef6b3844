using Hark.Core.Search;
using Hark.Core.Storage;

namespace Hark.Core.Confidence;

// The pronunciations of a language's common words, as a tree of phones whose nodes are numbered level by level.
//
//   table u8[N]        each node's phone; node 0 is the root
//   table u8[N]        the cost of the word that ends there, above the commonest word's; 255 for none
//   table u16[N + 1]   a node's children run from here to the next node's first
//
// Invariant: every phone is in range, and the first children ascend to N.

/// <summary>What else might have been said, beside the words of a grammar. Immutable.</summary>
internal sealed class RivalLexicon
{
    public const byte NoWord = byte.MaxValue;

    /// <summary>
    /// A word's cost counts its rarity for this much, since a rare word is a likely thing to say to a device.
    /// </summary>
    public const double RarityWeight = 0.4;

    public RivalLexicon(SectionReader section, int phones)
    {
        Phones = section.Table<byte>();
        WordCosts = section.Table<byte>(Phones.Length);
        FirstChildren = section.Table<ushort>(Phones.Length + 1);
        bool valid = Phones.Length > 0 && FirstChildren[Phones.Length] == Phones.Length;
        ReadOnlySpan<byte> phoneOf = Phones.Span;
        ReadOnlySpan<ushort> firsts = FirstChildren.Span;
        for (int node = 0; node < phoneOf.Length; node++)
        {
            valid &= phoneOf[node] < phones && firsts[node] <= firsts[node + 1];
        }

        section.Require(valid, "the rival words are not valid");
    }

    public Table<byte> Phones { get; }

    public Table<byte> WordCosts { get; }

    public Table<ushort> FirstChildren { get; }

    /// <summary>The node after a phone, or -1; also after -1.</summary>
    public int Follow(int node, int phone)
    {
        int child = node < 0 ? -1 : Phones.Span[FirstChildren[node]..FirstChildren[node + 1]].IndexOf((byte)phone);
        return child < 0 ? -1 : FirstChildren[node] + child;
    }

    /// <summary>The node that some phones lead to, or -1.</summary>
    public int NodeOf(ReadOnlySpan<PhoneSpan> phones)
    {
        int node = 0;
        foreach (PhoneSpan phone in phones)
        {
            node = Follow(node, phone.Phone);
        }

        return node;
    }

    public int CostOf(int node) => node < 0 ? NoWord : WordCosts[node];

    public SectionWriter Write(SectionWriter section) =>
        section.Table(Phones.Span).Table(WordCosts.Span).Table(FirstChildren.Span);
}
