using System.ComponentModel.DataAnnotations;
using Microsoft.EntityFrameworkCore;
using Scsp.Storage.Decisions;

namespace Scsp.Storage.Database;

/// <summary>The one row that counts saves. A worker that has missed one reloads, and cannot save over it.</summary>
internal sealed class HeadRow
{
    public int Id { get; init; }

    public long Generation { get; init; }
}

/// <summary>One resource of the EHR, cut down to what scheduling reads.</summary>
internal sealed class MirrorRow
{
    /// <summary>Such as <c>Appointment/123</c>.</summary>
    [Key]
    public required string Key { get; init; }

    public required string Json { get; init; }

    public bool IsDeleted { get; init; }

    public long Generation { get; set; }
}

/// <summary>A small piece of state, such as the cursors, as JSON.</summary>
internal sealed class DocumentRow
{
    [Key]
    public required string Name { get; init; }

    public required string Json { get; init; }
}

[Index(nameof(At))]
[Index(nameof(Status))]
internal sealed class DecisionRow
{
    public long Id { get; init; }

    /// <summary>In UTC.</summary>
    public DateTime At { get; init; }

    public required string Policy { get; init; }

    public long Seed { get; init; }

    public DecisionStatus Status { get; init; }

    /// <summary><see cref="DecisionInputs"/> as gzipped JSON.</summary>
    public required byte[] Inputs { get; init; }

    /// <summary><see cref="DecisionOutcome"/> as JSON.</summary>
    public required string Outcome { get; init; }

    /// <summary>While it is being sent: what is owed to the EHR if that is cut short.</summary>
    public string? Outbox { get; init; }

    public List<ChangeRow> Changes { get; init; } = [];
}

/// <summary>Finds the decisions that touched a case.</summary>
[Index(nameof(Case))]
[Index(nameof(Appointment))]
internal sealed class ChangeRow
{
    public long Id { get; init; }

    public long DecisionRowId { get; init; }

    public required string Case { get; init; }

    public required string Appointment { get; init; }
}

/// <summary>What the theatres did on one date, for reports. It names no patient and no case.</summary>
internal sealed class FigureRow
{
    [Key]
    public DateOnly Date { get; init; }

    public required string Json { get; set; }
}

/// <summary>Something that a person did.</summary>
[Index(nameof(At))]
internal sealed class AuditRow
{
    public long Id { get; init; }

    /// <summary>In UTC.</summary>
    public DateTime At { get; init; }

    public required string Who { get; init; }

    public required string Action { get; init; }

    public string? Case { get; init; }
}
