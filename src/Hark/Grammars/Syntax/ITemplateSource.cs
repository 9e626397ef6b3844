namespace Hark.Grammars.Syntax;

/// <summary>Templates that are read again whenever the application changes a list or the context.</summary>
internal interface ITemplateSource
{
    RuleSet Read();

    /// <summary>Replaces the list of that name, or else the lists that fill the slot of that name.</summary>
    ITemplateSource WithList(string name, SlotValue[] values);

    ITemplateSource WithContext(string key, object? value);
}
