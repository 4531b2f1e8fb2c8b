namespace Scsp.Testing;

public static class Chromium
{
    /// <summary>The headless shell comes first, as it draws no window around each page, and so does half the work.</summary>
    private static readonly string[] Names = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"];

    /// <summary>The browser that <c>SCSP_CHROMIUM</c> names, or else the one on the path.</summary>
    /// <exception cref="MissingServiceException">There is none.</exception>
    public static string Find() =>
        Environment.GetEnvironmentVariable("SCSP_CHROMIUM")
        ?? Names.Select(Machine.FindOnPath).FirstOrDefault(path => path is not null)
        ?? throw new MissingServiceException("Chromium");
}
