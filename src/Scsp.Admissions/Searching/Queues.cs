using Scsp.Admissions.Model;
using Scsp.Core.Model;

namespace Scsp.Admissions.Searching;

/// <summary>Whose turn it is. A queue is the undated patients of one specialty and category, longest wait first.</summary>
internal sealed class Queues
{
    private readonly Dictionary<CaseId, (int Ahead, int Length)> _places = [];

    public Queues(IEnumerable<ListedPatient> patients)
    {
        var undated = patients.Where(patient => patient is { Promise: null, Hold: null });
        foreach (var queue in undated.GroupBy(patient => (patient.Specialty, patient.Category)))
        {
            var days = queue.Select(patient => patient.ListedDay).Order().ToList();
            var ahead = days.Index().DistinctBy(entry => entry.Item).ToDictionary(entry => entry.Item, entry => entry.Index);
            foreach (var patient in queue)
            {
                _places[patient.Id] = (ahead[patient.ListedDay], days.Count);
            }
        }
    }

    /// <summary>How many were listed on an earlier day, and how many the queue holds.</summary>
    public (int Ahead, int Length) PlaceOf(CaseId id) => _places.GetValueOrDefault(id, (0, 1));

    /// <summary>From 1 at the head of its queue to nearly 0 at the tail.</summary>
    public double Seniority(CaseId id)
    {
        var (ahead, length) = PlaceOf(id);
        return 1 - (ahead / (double)length);
    }
}
