namespace Scsp.Core;

/// <summary>A failure that the user can mend. Its message names the cause and the remedy, and holds no patient detail.</summary>
internal class ScspException(string message, Exception? cause = null) : Exception(message, cause);
