namespace Scsp.Worker.Experiments;

/// <summary>Progress on standard error: one line that changes at a terminal, and a line for each tenth in a log.</summary>
internal sealed class ProgressLine(int total)
{
    private readonly Lock _lock = new();
    private int _shown;

    public void Report(int done, string text)
    {
        lock (_lock)
        {
            if (done <= _shown)
            {
                return;
            }

            if (!Console.IsErrorRedirected)
            {
                Console.Error.Write($"\r{text,-78}{(done == total ? "\n" : "")}");
            }
            else if (10L * done / total > 10L * _shown / total)
            {
                Console.Error.WriteLine(text);
            }

            _shown = done;
        }
    }
}
