namespace Hark.Core.Search;

/// <summary>
/// What a token remembers of its words. Tokens in the same node merge only when their histories are equal. Without
/// one, they always merge, which is all that the best path through a grammar needs.
/// </summary>
internal interface IWordHistory
{
    /// <summary>The history before the first word.</summary>
    int Start { get; }

    /// <summary>The most histories kept in one node; a better one replaces the worst.</summary>
    int PerNode { get; }

    /// <summary>Charges part of a word's cost before the word is certain, or is null.</summary>
    LookAhead? LookAhead => null;

    /// <summary>The history after a word, and what the word costs there beyond its arc.</summary>
    int Follow(int history, int word, out int cost);

    /// <summary>What ending the sentence costs beyond its junction.</summary>
    int EndCost(int history);
}

/// <summary>Keeps different sentences apart, by a hash of their words, so that the runners-up survive.</summary>
internal sealed class SentenceHistory(int perNode) : IWordHistory
{
    public int Start => 0;

    public int PerNode => perNode;

    public int Follow(int history, int word, out int cost)
    {
        cost = 0;
        return (int)(uint.RotateLeft((uint)(history + word + 1) * 0x9E3779B1, 15) * 0x85EBCA77);
    }

    public int EndCost(int history) => 0;
}
