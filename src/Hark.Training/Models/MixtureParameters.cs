namespace Hark.Training.Models;

/// <summary>A Gaussian over one stream.</summary>
internal sealed record Gaussian(float[] Mean, float[] Variance)
{
    /// <summary>The full covariance, of which <see cref="Variance"/> is then the diagonal; usually null.</summary>
    public Whitener? Whitener { get; init; }
}

/// <summary>Gaussians, and the tied states that share them.</summary>
/// <param name="Gaussians">[stream][Gaussian]; every stream has the same number.</param>
/// <param name="Weights">[state][stream][Gaussian], as probabilities.</param>
internal sealed record CodebookParameters(Gaussian[][] Gaussians, float[][][] Weights);

/// <summary>A model's mixtures in floating point. Tied states are numbered through the codebooks in order.</summary>
internal sealed record MixtureParameters(IReadOnlyList<CodebookParameters> Codebooks)
{
    public int[] StreamWidths => [.. Codebooks[0].Gaussians.Select(stream => stream[0].Mean.Length)];

    public int StateCount => Codebooks.Sum(codebook => codebook.Weights.Length);
}
