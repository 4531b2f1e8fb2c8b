namespace Scsp.Admissions.Searching;

/// <summary>One surgeon in one session: what the search gives a patient. Its members are indices of the model.</summary>
/// <param name="Session"><see cref="None"/> for a promise outside any session.</param>
/// <param name="Surgeon"><see cref="None"/> for a promise that names nobody whom we know.</param>
internal readonly record struct Post(int Day, int Session, int Surgeon)
{
    /// <summary>In place of an index. A patient with this post is waiting.</summary>
    public const int None = -1;
}
