namespace Scsp.Testing;

public static class Chromium
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    /// <summary>The browser that <c>SCSP_CHROMIUM</c> names, or else the one on the path.</summary>
    /// <exception cref="MissingServiceException">There is none.</exception>
    public static string Find() =>
        Environment.GetEnvironmentVariable("SCSP_CHROMIUM")
        ?? Names.Select(Machine.FindOnPath).FirstOrDefault(path => path is not null)
        ?? throw new MissingServiceException("Chromium");
}
