using System.Text.RegularExpressions;
using Scsp.History.Tables;

namespace Scsp.History.Columns;

/// <summary>What hospitals call their columns. Names are compared in lower case, without spaces, punctuation or a unit.</summary>
internal static partial class UsualNames
{
    private const string Surgery = "(surgery|surgical|case|procedure|proc|operation|operating|operative|op)";
    private const string Operation = "(procedure|proc|operation|op|surgery)";
    private const string Room = "(theat(re|er)|(operating)?room|or|ot)";
    private const string Planned = "(booked|booking|scheduled?|sched|planned|plan|estimated?|est|expected|allocated|requested)";
    private const string Length = "(duration|dur|length)";
    private const string When = "(date|time|datetime|dttm|dt|tm|ts|at)*";
    private const string Name = "(name|names|description|desc|descr|text|title)";
    private const string Main = "(primary|main|lead|principal|operating|attending|responsible)";
    private const string Anaesthesia = "(ana?es(th(esia|etic)?)?|ane)";

    /// <summary>Each role's patterns, best first. Starts and ends of the same rank belong together.</summary>
    private static readonly Dictionary<Role, Regex[]> Patterns = new Dictionary<Role, string[]>
    {
        [Role.Booked] =
        [
            $"{Surgery}?{Planned}{Surgery}?{Room}?{Length}(of{Surgery})?|{Length}{Planned}",
            $"{Planned}{Surgery}?{Room}?(time)?",
        ],
        [Role.Actual] =
        [
            $"(actual|act|real|observed)(total)?{Surgery}?(in)?{Room}?{Length}(of{Surgery})?"
                + $"|{Surgery}?{Length}actual|{Surgery}actual{Length}",
            $"(total)?(in)?{Room}{Length}|(total)?{Surgery}?{Length}|{Length}of{Surgery}",
            $"actual{Surgery}?{Room}?(time)?|elapsed(time)?|(total)?(time)?(in)?({Room}|{Surgery})(time)?"
                + "|total(time)?|timetaken|",
        ],
        [Role.BookedStart] =
        [
            $"{Planned}{Surgery}?(start|in|wheelsin){When}",
            $"{Room}schedule|{Planned}(time|datetime|dttm|at|for)",
        ],
        [Role.BookedEnd] = [$"{Planned}{Surgery}?(end|finish|stop|out|wheelsout){When}"],
        [Role.SessionStart] = [$"{Planned}?(session|list|block){Planned}?(start|begin|open){When}"],
        [Role.SessionEnd] = [$"{Planned}?(session|list|block){Planned}?(end|finish|stop|close){When}"],
        [Role.Arrival] = ["(request(ed)?|order(ed)?|posted|listed|decisiontooperate)(date)?(time|dttm|at)"],
        [Role.Deadline] = [$"(deadline|dueby|startby|lateststart){When}"],
        [Role.Start] =
        [
            $"{When}(actual)?(patient|pt)?(wheels?in|in(to)?{Room}|{Room}(in|entry)|enter(ed|s)?{Room}){When}"
                + $"|{When}(patient|pt)?((arriv(e|ed|es|al)|entry)(at|in|into|to)?{Room}|{Room}arriv(e|al)){When}"
                + $"|(actual|patient|pt|time)in{When}|intime",
            $"{Anaesthesia}(start|begin){When}",
            $"(actual){Surgery}?(start|begin){When}",
            $"{Surgery}?(start(ed)?|begin){When}|incision{When}|knifetoskin{When}",
        ],
        [Role.End] =
        [
            $"{When}(actual)?(patient|pt)?(wheels?out|out(of)?{Room}|{Room}(out|exit)|(left|leaves?|exit){Room}){When}"
                + $"|{When}(patient|pt)?((depart(ed|s|ure)?|exit(ed)?)(from|of)?{Room}|{Room}depart(ure)?){When}"
                + $"|(actual|patient|pt|time)out{When}|outtime",
            $"{Anaesthesia}(end|finish|stop){When}",
            $"(actual){Surgery}?(end|finish|stop){When}",
            $"{Surgery}?(end(ed)?|finish(ed)?|stop){When}|clos(e|ure){When}",
        ],
        [Role.Date] =
        [
            $"(actual)?({Surgery}|surg|{Room}|session|list|service)?(date|datetime|dt)|dateof({Surgery}|service)|dos|day",
            $"{Planned}{Surgery}?date",
        ],
        [Role.Code] =
        [
            $"({Main}|{Planned})?((cpt|opcs4?|icd(9|10)?pcs|snomed|achi|ccam|ops)(codes?)?|{Operation}codes?|proc(edure)?id)",
        ],
        [Role.Procedure] =
        [
            $"{Planned}(procedure|proc|operation|surgery)s?{Name}?",
            $"(procedure|proc|operation|surgery)s?{Name}|procedures?|operations?|(cpt|opcs4?){Name}",
            $"({Main}|actual|performed)(procedure|proc|operation)s?{Name}?|proceduresperformed|procedureperformed",
            "surgery|(procedure|operation)type|typeof(surgery|operation)|opname|intervention|description",
        ],
        [Role.Surgeon] =
        [
            $"{Main}?surgeons?{Name}?",
            $"{Main}?(surgeon|consultant|physician|provider|doctor|operator|clinician)({Name}|id|code|1)?",
        ],
        [Role.Specialty] =
        [
            $"({Main}|{Surgery}|surgeon)?(speciali?ty|treatmentfunction|service(line)?){Name}?",
            $"(sub)?(speciali?ty|service|department|dept|discipline|division)({Name}|code|id)?",
            $"{Surgery}?(team|firm){Name}?",
        ],
        [Role.Urgency] =
        [
            $"({Surgery}|clinical)?(urgency|priority)(class|code|category|type|level)?|ncepod(class|classification|category)?",
            "(is)?(emergency|emergent|urgent|elective|nonelective)(flag|case|yn|status)?"
                + "|emop|electiveemergency|emergencyelective",
            "(case|admission|booking|surgery)(type|class|classification|category)",
        ],
        [Role.Theatre] = [$"{Room}(suite|room)?({Name}|id|no|number|code)?|suite", "location(name)?"],
        [Role.Site] = [$"(hospital|site|hospitalsite|campus|facility)({Name}|code)?"],
        [Role.CancelDate] = ["cancel(l?ed|l?ation)?(date|datetime|dttm|on|at)|date(of)?cancel(l?ed|l?ation)"],
        [Role.CancelReason] = [$"cancel(l?ed|l?ation)?reason{Name}?|reason(for)?cancel(l?ed|l?ation)"],
        [Role.Status] = ["(is)?cancell?ed(flag|yn)?|cancel(lation)?flag", $"({Surgery}|booking)?status"],
        [Role.Id] = [$"(bk)?({Surgery}|encounter|log|booking|visit|episode)(id|no|nr|num|number|key|ref)"],
    }.ToDictionary(
        role => role.Key,
        role => Array.ConvertAll(role.Value, pattern => new Regex($"^({pattern})$", RegexOptions.ExplicitCapture))
    );

    /// <summary>How well a heading suits a role: 0 is best, and null is not at all.</summary>
    public static int? Rank(Role role, string heading)
    {
        var words = WordsOf(heading);
        var hasUnit = Units.In(heading) is not null;
        var name = string.Concat(words.Where(word => Units.Named(word) is null));
        name = hasUnit && name.EndsWith("in", StringComparison.Ordinal) ? name[..^2] : name;
        var rank = Array.FindIndex(Patterns[role], pattern => pattern.IsMatch(name));

        // "OR minutes" is a length and "OR" is not; "Start (min)" is no time of day; "M" is more likely a sex than minutes.
        var saysLength =
            hasUnit
            || name.Contains("actual", StringComparison.Ordinal)
            || name.Contains("elapsed", StringComparison.Ordinal)
            || (name.Contains("time", StringComparison.Ordinal) && name != "time");
        var isTooVague = role is Role.Actual && rank == 2 && (!saysLength || words is [{ Length: 1 }]);
        var hasStrayUnit = hasUnit && role is not (Role.Actual or Role.Booked);
        return rank < 0 || isTooVague || hasStrayUnit ? null : rank;
    }

    /// <summary>"DurationOfSurgery_mins" is duration, of, surgery, mins.</summary>
    public static List<string> WordsOf(string heading) =>
        heading.Length > 100
            ? [heading]
            :
            [
                .. Words()
                    .Matches(Format().Replace(Cell.Clean(heading), ""))
                    .SelectMany(word => Units.SplitOff(word.Value.ToLowerInvariant())),
            ];

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{Lo}+|\p{N}+")]
    private static partial Regex Words();

    [GeneratedRegex(
        @"\(s\)(?<=(procedure|surgeon|operation|code|name)\(s\))"
            + @"|\b(h?h:mm(:ss)?|(dd?|mm?|yyyy)[/.-](dd?|mm?)[/.-](dd|yy|yyyy))\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Format();
}
