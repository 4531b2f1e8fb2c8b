using Google.OrTools.Sat;
using Scsp.Admissions.Model;

namespace Scsp.Benchmarks.Admissions;

/// <summary>An IHTC instance's theatre part as a CP-SAT model, for the planner to be measured against.</summary>
internal sealed class AdmissionCpSat
{
    private const int Workers = 2;

    private readonly CpModel _model = new();
    private readonly LinearExprBuilder _cost = LinearExpr.NewBuilder();
    private readonly AdmissionProblem _problem;
    private readonly List<(ListedPatient Patient, int Day, BoolVar IsChosen)> _days = [];
    private readonly List<(ListedPatient Patient, BookableSession Session, BoolVar IsChosen)> _places = [];

    public AdmissionCpSat(AdmissionProblem problem)
    {
        _problem = problem;
        problem.Patients.ToList().ForEach(AddPatient);
        AddSessions();
        AddSurgeons();
        AddBeds();
        _model.Minimize(_cost);
    }

    /// <param name="seconds">Of CPU time over both workers, so that other work on the machine does not handicap it.</param>
    public string Solve(double seconds)
    {
        var before = Environment.CpuUsage.TotalTime;
        using var solver = new CpSolver { StringParameters = $"num_workers:{Workers}" };
        void StopIfSpent(object? _)
        {
            if ((Environment.CpuUsage.TotalTime - before).TotalSeconds >= seconds)
            {
                solver.StopSearch();
            }
        }

        using var watch = new Timer(StopIfSpent, state: null, dueTime: 0, period: 250);
        var status = solver.Solve(_model);
        var cost = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible ? $"{solver.ObjectiveValue}" : "none";
        var used = Environment.CpuUsage.TotalTime - before;
        return $"CP-SAT cost {cost}, {status}, bound {solver.BestObjectiveBound:F0}, {used.TotalSeconds:F1} s of CPU";
    }

    private void AddPatient(ListedPatient patient)
    {
        var minutes = _problem.Surgeons.Single(surgeon => surgeon.Id == patient.Surgeons[0]).Minutes;
        var possible = _problem.Sessions.Where(session =>
            session.Day >= patient.ReadyDay
            && !(session.Day > patient.LastDay)
            && patient.Minutes <= Math.Min(session.Minutes, minutes[session.Day])
        );
        List<ILiteral> fates = [];
        foreach (var day in possible.GroupBy(session => session.Day))
        {
            var isOnDay = _model.NewBoolVar("");
            var places = day.Select(session => (patient, session, IsChosen: _model.NewBoolVar(""))).ToList();
            _model.AddExactlyOne([isOnDay.Not(), .. places.Select(place => place.IsChosen)]);
            _cost.AddTerm(isOnDay, (long)_problem.Aims.DelayDay * (day.Key - patient.ReadyDay));
            _places.AddRange(places);
            _days.Add((patient, day.Key, isOnDay));
            fates.Add(isOnDay);
        }

        if (!patient.MustBeAdmitted)
        {
            var waits = _model.NewBoolVar("");
            _cost.AddTerm(waits, (long)_problem.Aims.LeftWaiting);
            fates.Add(waits);
        }

        _model.AddExactlyOne(fates);
    }

    private void AddSessions()
    {
        foreach (var list in _places.GroupBy(place => place.Session))
        {
            var isUsed = _model.NewBoolVar("");
            _model.Add(LinearExpr.Sum(list.Select(place => place.IsChosen * place.Patient.Minutes)) <= isUsed * list.Key.Minutes);
            _cost.AddTerm(isUsed, (long)_problem.Aims.SessionUsed);
        }
    }

    private void AddSurgeons()
    {
        var days = _days.ToLookup(each => (each.Patient.Surgeons[0], each.Day), each => each.IsChosen * each.Patient.Minutes);
        foreach (var work in _places.GroupBy(place => (Surgeon: place.Patient.Surgeons[0], place.Session.Day)))
        {
            var minutes = _problem.Surgeons.Single(surgeon => surgeon.Id == work.Key.Surgeon).Minutes[work.Key.Day];
            _model.Add(LinearExpr.Sum(days[work.Key]) <= minutes);
            List<BoolVar> visits = [];
            foreach (var list in work.GroupBy(place => place.Session, place => place.IsChosen))
            {
                visits.Add(_model.NewBoolVar(""));
                list.ToList().ForEach(isChosen => _model.AddImplication(isChosen, visits[^1]));
            }

            var transfers = _model.NewIntVar(0, visits.Count, "");
            _model.Add(transfers >= LinearExpr.Sum(visits) - 1);
            _cost.AddTerm(transfers, (long)_problem.Aims.Transfer);
        }
    }

    private void AddBeds()
    {
        var beds = _problem.Limits.Single();
        for (var day = 0; day < _problem.Days; day++)
        {
            var staying = _days.Where(each => each.Day <= day && day < each.Day + each.Patient.Demands[0].Days);
            _model.Add(LinearExpr.Sum(staying.Select(each => each.IsChosen)) <= beds.Capacity![day] - beds.Taken[day]);
        }
    }
}
