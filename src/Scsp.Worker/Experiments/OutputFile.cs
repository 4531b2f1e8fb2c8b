using Scsp.Core;

namespace Scsp.Worker.Experiments;

/// <summary>
/// A file that a command will write. It is checked before the work begins, so that a long run is not lost to a slip.
/// </summary>
internal sealed class OutputFile
{
    private readonly string _path;

    private OutputFile(string path) => _path = path;

    /// <returns>Null if no file was asked for.</returns>
    /// <exception cref="ScspException">It could not be written, or it is one of the inputs.</exception>
    public static OutputFile? At(string? path, params IEnumerable<string?> inputs)
    {
        if (path is null)
        {
            return null;
        }

        var full = path.Length > 0 ? Path.GetFullPath(path) : throw new ScspException("The name of an output file is empty.");
        var fault = full switch
        {
            _ when Directory.Exists(full) => "it is a folder",
            _ when !Directory.Exists(Path.GetDirectoryName(full)) => "its folder does not exist",
            _ when inputs.Any(input => input is { Length: > 0 } && Path.GetFullPath(input) == full) => "it is also an input",
            _ => null,
        };
        return fault is null
            ? new OutputFile(path)
            : throw new ScspException($"Cannot write {path}: {fault}. Name another file.");
    }

    public void Write(string text) => File.WriteAllText(_path, text.EndsWith('\n') ? text : text + "\n");
}
