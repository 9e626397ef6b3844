using System.Collections.Immutable;
using System.Reflection.Emit;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace Hark.Nano.Tests;

/// <summary>Lists what a compiled assembly does that nanoFramework lacks, or that the nanoCLR gets wrong.</summary>
internal sealed class SubsetScanner : ISignatureTypeProvider<string, object?>
{
    private static readonly Dictionary<short, OpCode> Codes =
        typeof(OpCodes).GetFields().Select(field => (OpCode)field.GetValue(null)!).ToDictionary(code => code.Value);

    private readonly SortedSet<string> _findings = new(StringComparer.Ordinal);
    private string _place = "assembly";

    /// <summary>Each finding is a member's name, a colon and a construct.</summary>
    public static SortedSet<string> Scan(string path)
    {
        using var file = new PEReader(File.OpenRead(path));
        var scanner = new SubsetScanner();
        MetadataReader metadata = file.GetMetadataReader();
        scanner.ScanReferences(metadata);
        foreach (FieldDefinition field in metadata.FieldDefinitions.Select(metadata.GetFieldDefinition))
        {
            scanner._place = metadata.GetString(field.Name);
            field.DecodeSignature(scanner, null);
        }

        foreach (MethodDefinition method in metadata.MethodDefinitions.Select(metadata.GetMethodDefinition))
        {
            scanner._place = metadata.GetString(method.Name);
            method.DecodeSignature(scanner, null);
            if (method.RelativeVirtualAddress != 0)
            {
                scanner.ScanBody(metadata, file.GetMethodBody(method.RelativeVirtualAddress));
            }
        }

        return scanner._findings;
    }

    public string GetPrimitiveType(PrimitiveTypeCode typeCode) =>
        typeCode is PrimitiveTypeCode.UInt32 or PrimitiveTypeCode.UInt64 ? Note("unsigned") : "";

    public string GetArrayType(string elementType, ArrayShape shape) => Note("rectangular array");

    public string GetPinnedType(string elementType) => Note("fixed");

    public string GetPointerType(string elementType) => Note("pointer");

    public string GetFunctionPointerType(MethodSignature<string> signature) => Note("pointer");

    public string GetGenericInstantiation(string genericType, ImmutableArray<string> typeArguments) => Note("generics");

    public string GetGenericMethodParameter(object? genericContext, int index) => Note("generics");

    public string GetGenericTypeParameter(object? genericContext, int index) => Note("generics");

    public string GetSZArrayType(string elementType) => "";

    public string GetByReferenceType(string elementType) => "";

    public string GetModifiedType(string modifier, string unmodifiedType, bool isRequired) => "";

    public string GetTypeFromDefinition(MetadataReader reader, TypeDefinitionHandle handle, byte rawTypeKind) => "";

    public string GetTypeFromReference(MetadataReader reader, TypeReferenceHandle handle, byte rawTypeKind) => "";

    public string GetTypeFromSpecification(
        MetadataReader reader, object? genericContext, TypeSpecificationHandle handle, byte rawTypeKind) =>
        reader.GetTypeSpecification(handle).DecodeSignature(this, genericContext);

    private string Note(string construct)
    {
        _findings.Add($"{_place}: {construct}");
        return "";
    }

    private void ScanReferences(MetadataReader metadata)
    {
        // .NET Framework's library has the same name, but another key.
        foreach (AssemblyReference other in metadata.AssemblyReferences.Select(metadata.GetAssemblyReference))
        {
            string name = metadata.GetString(other.Name);
            string key = Convert.ToHexString(metadata.GetBlobBytes(other.PublicKeyOrToken));
            if ((name, key) != ("mscorlib", "C07D481E9758C731"))
            {
                Note($"reference to {name}");
            }
        }

        if (metadata.GetTableRowCount(TableIndex.ImplMap) > 0)
        {
            Note("native call");
        }

        if (metadata.GetTableRowCount(TableIndex.GenericParam) + metadata.GetTableRowCount(TableIndex.MethodSpec) > 0)
        {
            Note("generics");
        }

        for (int row = 1; row <= metadata.GetTableRowCount(TableIndex.TypeSpec); row++)
        {
            GetTypeFromSpecification(metadata, null, MetadataTokens.TypeSpecificationHandle(row), 0);
        }
    }

    private void ScanBody(MetadataReader metadata, MethodBodyBlock body)
    {
        if (!body.LocalSignature.IsNil)
        {
            metadata.GetStandaloneSignature(body.LocalSignature).DecodeLocalSignature(this, null);
        }

        for (BlobReader il = body.GetILReader(); il.RemainingBytes > 0;)
        {
            byte first = il.ReadByte();
            OpCode code = Codes[(short)(first == 0xFE ? 0xFE00 | il.ReadByte() : first)];
            _ = code.Name switch
            {
                "localloc" => Note("stackalloc"),
                "conv.u4" or "conv.u8" or "ldelem.u4" or "ldind.u4" => Note("unsigned"),
                "div.un" or "rem.un" or "shr.un" => Note("unsigned"),
                { } name when name.Contains(".ovf", StringComparison.Ordinal) => Note("checked"),
                _ => "",
            };
            int operandBytes = code.OperandType switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 * il.ReadInt32(),
                _ => 4,
            };
            il.Offset += operandBytes;
        }
    }
}
