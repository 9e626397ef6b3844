using Hark.Phonetics.English;
using static Hark.Grammars.Syntax.ReadyMadeSlots;

namespace Hark.Grammars.Syntax;

/// <summary>Durations and times of day in English. Each part adds its share to its rule's value.</summary>
internal static class TimeSlots
{
    private const double Hour = 60, HalfDay = 12 * Hour;

    private static readonly Lookup SoFar = new(Lookup.Own);

    /// <summary>Hours, minutes and seconds, in that order, as seconds.</summary>
    public static Rule Duration(Place place)
    {
        Rule count = new("count", place)
        {
            Body = new NumberRange(1, 120, 1, place) { Informal = false }.ToNode(NumberLanguage.English),
        };
        Node Unit(string name, double seconds, string article)
        {
            Node unit = Any(place, name + "s", name), half = Say("and a half", place, Add(seconds / 2));
            Node some = Node.OneOf(Times(count, seconds), Say(article, place, Add(seconds)));
            return Node.OneOf(
                Node.InOrder(some, Node.OneOf(unit, Node.InOrder(half, unit), Node.InOrder(unit, half))),
                Node.InOrder(Any(place, $"half {article} {name}", $"a half {name}", $"half {name}"), Add(seconds / 2)));
        }

        Node quarters = Node.OneOf(
            Node.InOrder(Node.Optional(Say("a", place)), Say("quarter of an hour", place, Add(900))),
            Say("three quarters of an hour", place, Add(2700)));
        Node and = Node.Optional(Say("and", place)), seconds = Unit("second", 1, "a");
        Node fromMinutes = Node.OneOf(
            Node.InOrder(Unit("minute", 60, "a"), Node.Optional(Node.InOrder(and, seconds))), seconds);
        Node fromHours = Node.InOrder(Unit("hour", 3600, "an"), Node.Optional(Node.InOrder(and, fromMinutes)));
        return new("duration", place) { Body = Node.OneOf(fromHours, fromMinutes, quarters) };
    }

    /// <summary>As "19:30". Without "p.m." or its like, the hour is the one that was said.</summary>
    public static Rule TimeOfDay(Place place)
    {
        Node hour = Times(Range(1, 12, 1, place), Hour), oClock = Say("o'clock", place);
        Node oh = Node.OneOf(
            [.. Enumerable.Range(1, 9).Select(n => Say($"oh {NumberWords.Cardinal(n)}", place, new Addend(n)))]);
        Node minutes = Times(
            new Rule("minutes", place)
            {
                Body = new Number(
                    Node.OneOf(new NumberRange(10, 59, 1, place).Spoken(NumberLanguage.English), oh),
                    typed => typed is >= 0 and < 60 && decimal.IsInteger(typed) ? typed : null),
            },
            1);
        Node Offset(int sign) => Node.OneOf(
            Node.InOrder(Times(Range(1, 29, 1, place), sign), Node.Optional(Any(place, "minutes", "minute"))),
            Node.InOrder(Any(place, "quarter", "a quarter"), Add(15 * sign)));
        Node offset = Node.OneOf(
            Node.InOrder(Offset(1), Any(place, "past", "after")),
            Say("half past", place, Add(30)),
            Node.InOrder(Offset(-1), Say("to", place)));

        // Each half of the day is twelve hours from its own first hour.
        Node From(double first, params string[] phrases) =>
            Node.InOrder(Any(place, phrases), Within(HalfDay, first * Hour));
        Node half = Node.OneOf(
            From(0, "a.m.", "in the morning"),
            From(12, "p.m.", "in the afternoon", "in the evening"),
            From(17, "at night", "tonight"),
            Within(HalfDay, Hour));
        Node twelve = Node.InOrder(
            Node.OneOf(Node.InOrder(hour, Node.Optional(Node.OneOf(oClock, minutes))), Node.InOrder(offset, hour)),
            half);
        Node named = Node.InOrder(
            Node.Optional(offset),
            Node.OneOf(Node.InOrder(Any(place, "noon", "midday"), Add(HalfDay)), Say("midnight", place, Add(0))));
        Node twentyFour = Node.InOrder(
            Node.OneOf(Times(Range(0, 23, 1, place), Hour),
                Node.InOrder(Say("oh", place), Times(Range(0, 9, 1, place), Hour))),
            Node.OneOf(minutes, oClock, Say("hundred", place)));
        return new("time", place)
        {
            Body = Node.InOrder(
                Node.OneOf(twelve, named, twentyFour),
                Within(2 * HalfDay, 0),
                new Assignment(null, new Formula(Operation.ToClock, SoFar))),
        };
    }

    private static Assignment Add(double amount) => Formula.Append(null, amount);

    private static Node Times(Rule number, double unit) => Node.InOrder(
        new Reference(number, number.Place),
        Formula.Append(null, new Formula(Operation.Multiply, new Lookup(Lookup.Latest), unit)));

    /// <summary>Moves the minutes so far by whole periods, into the period that starts at a given minute.</summary>
    private static Assignment Within(double period, double start)
    {
        var sinceStart = new Formula(Operation.Add, SoFar, (2 * period) - start);
        return new(null, new Formula(Operation.Add, new Formula(Operation.Remainder, sinceStart, period), start));
    }
}
