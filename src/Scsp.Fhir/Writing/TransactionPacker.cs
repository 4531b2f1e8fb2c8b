namespace Scsp.Fhir.Writing;

/// <summary>
/// Fills transactions in order, splitting between groups where it can, else between steps, and within a step only if it must.
/// </summary>
internal sealed class TransactionPacker(int limit)
{
    public List<List<WriteEntry>> Transactions { get; } = [];

    public void AddEach(IEnumerable<WriteEntry> entries)
    {
        foreach (var entry in entries)
        {
            MakeRoom(1);
            Transactions[^1].Add(entry);
        }
    }

    public void AddGroup(List<List<WriteEntry>> steps)
    {
        MakeRoom(steps.Sum(step => step.Count));
        foreach (var step in steps)
        {
            if (step.Count <= limit)
            {
                MakeRoom(step.Count);
                AddEach(step);
                continue;
            }

            // Only the Appointments of a ring must move as one.
            var appointments = step.FindAll(entry => entry.IsShared);
            AddEach(step.Except(appointments));
            MakeRoom(appointments.Count);
            AddEach(appointments);
        }
    }

    private void MakeRoom(int count)
    {
        var hasRoom = Transactions is [.., var last] && (last.Count == 0 || last.Count + count <= limit);
        if (count > 0 && !hasRoom)
        {
            Transactions.Add([]);
        }
    }
}
