using Hark.Core.Acoustics;
using Hark.Core.Storage;

namespace Hark.Training.Units;

internal enum ContextPart
{
    Left,
    Right,
    Position,
}

/// <summary>The classes of a unit's neighbours, and its place in its word.</summary>
internal readonly record struct Context(int Left, int Right, WordPosition Position)
{
    public int this[ContextPart part] => part switch
    {
        ContextPart.Left => Left,
        ContextPart.Right => Right,
        _ => (int)Position,
    };
}

/// <summary>Whether one part of a context is among some values.</summary>
internal sealed record Question(ContextPart Part, bool[] Values)
{
    public bool Ask(Context context) => Values[context[Part]];

    public SectionWriter Write(SectionWriter section) => section.Int((int)Part).Table<bool>(Values);
}

/// <summary>
/// A decision tree that gives one slot's tied state in any context, seen in training or not. Immutable.
/// </summary>
internal abstract record StateTree
{
    public const int MaxDepth = 64;

    public abstract IEnumerable<int> States { get; }

    public static StateTree Read(SectionReader section, int contexts, int depth = 0)
    {
        if (section.Flag())
        {
            return new Leaf(section.Int(0, MixtureTable.MaxStates));
        }

        section.Require(depth < MaxDepth, "a tree is too deep");
        var part = (ContextPart)section.Int(0, (int)ContextPart.Position);
        bool[] values =
            section.Table<bool>(part == ContextPart.Position ? PhoneSet.Positions : contexts).Span.ToArray();
        return new Fork(
            new Question(part, values), Read(section, contexts, depth + 1), Read(section, contexts, depth + 1));
    }

    public int Find(Context context)
    {
        StateTree node = this;
        while (node is Fork fork)
        {
            node = fork.Question.Ask(context) ? fork.Yes : fork.No;
        }

        return ((Leaf)node).State;
    }

    public abstract SectionWriter Write(SectionWriter section);

    internal sealed record Leaf(int State) : StateTree
    {
        public override IEnumerable<int> States => [State];

        public override SectionWriter Write(SectionWriter section) => section.Flag(true).Int(State);
    }

    internal sealed record Fork(Question Question, StateTree Yes, StateTree No) : StateTree
    {
        public override IEnumerable<int> States => Yes.States.Concat(No.States);

        public override SectionWriter Write(SectionWriter section) =>
            No.Write(Yes.Write(Question.Write(section.Flag(false))));
    }
}
