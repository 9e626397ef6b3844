using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Hark.Devices.Tests.Rigs;

/// <summary>An authority that signs clients' certificates through an intermediate.</summary>
internal sealed class Certificates
{
    private readonly X509Certificate2 _intermediate;

    public Certificates()
    {
        X509Certificate2 root = Sign("root", null, isAuthority: true);
        (Root, _intermediate) = (root.ExportCertificatePem(), Sign("intermediate", root, isAuthority: true));
    }

    public string Root { get; }

    /// <summary>A client's certificate, the intermediate and the key, as one PEM file.</summary>
    public string Issue(string name)
    {
        X509Certificate2 own = Sign(name, _intermediate, isAuthority: false);
        string key = own.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem();
        return $"{own.ExportCertificatePem()}\n{_intermediate.ExportCertificatePem()}\n{key}\n";
    }

    private static X509Certificate2 Sign(string name, X509Certificate2? issuer, bool isAuthority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, true));
        return issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1, .. Guid.NewGuid().ToByteArray()])
                .CopyWithPrivateKey(key);
    }
}
