namespace Scsp.Core.Model;

/// <summary>
/// Two cases that people booked closer together than the usual turnover allows. While the second follows the first with no
/// case between them, this gap is all that whatever they share needs. Either may have begun.
/// </summary>
/// <param name="Minutes">
/// From the end of the first surgery to the start of the second. It is negative if someone who works in two theatres was
/// booked to begin in one shortly before finishing in the other, and then it never applies within one theatre.
/// </param>
internal sealed record BookedGap(CaseId Ahead, CaseId Behind, int Minutes);
