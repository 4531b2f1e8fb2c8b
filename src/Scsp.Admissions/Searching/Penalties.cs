namespace Scsp.Admissions.Searching;

/// <summary>
/// Finds the price of exceeding each capacity. It rises while the capacity is exceeded and sinks while it is not, so that a
/// scarce day becomes dear and the rest stay easy to pass through.
/// </summary>
internal sealed class Penalties
{
    /// <summary>What one stage of excess multiplies a price by. A quicker rise shakes a good plan apart.</summary>
    private const float Rise = 1.025f;

    /// <summary>The share of the stages in which a scarce capacity is exceeded, at first and as prices settle.</summary>
    private const double FirstShare = 0.1;
    private const double LastShare = 0.045;

    /// <summary>
    /// From this progress on, prices only rise. Otherwise one excess can wander from day to day until the plan is too cold to
    /// be mended well.
    /// </summary>
    private const double Settling = 0.5;

    /// <summary>From this progress on they rise quickly, so that the search ends within every capacity.</summary>
    private const double Closing = 0.95;
    private const float ClosingRise = 1.1f;

    /// <summary>The least and greatest price. At 1, a typical case that does not fit at all costs what it is worth.</summary>
    private const float Floor = 1.2f;
    private const float Ceiling = 1e6f;

    private readonly PlanUsage _usage;
    private readonly float[] _usual;

    /// <param name="worth">What a typical patient's date is worth.</param>
    public Penalties(PlanningModel model, Choices[] choices, PlanUsage usage, double worth)
    {
        _usage = usage;
        var minutes = choices.Average(each => each.Case.Length.Expected);
        var draws = choices.SelectMany(each => each.Case.Draws).ToLookup(draw => draw.Row, draw => draw.Amount * draw.Days);
        double TypicalUse(int row) =>
            row switch
            {
                _ when row < model.Rows.FirstClash => minutes,
                _ when row < model.Rows.FirstLimit => 1,
                _ => Math.Max(1, draws[row].DefaultIfEmpty().Average()),
            };

        var ofRows = Enumerable
            .Range(0, model.Rows.Count)
            .SelectMany(row => Enumerable.Repeat(TypicalUse(row), model.Problem.Days));
        _usual = [.. ofRows.Concat(model.Sessions.Select(_ => minutes)).Select(use => (float)(worth / use))];
        for (var index = 0; index < _usual.Length; index++)
        {
            usage.Accounts[index].Penalty = _usual[index];
        }
    }

    /// <param name="progress">From 0 to 1. Each capacity is exceeded for a share of the time that shrinks with it.</param>
    /// <returns>Whether any capacity is exceeded.</returns>
    public bool Adjust(double progress)
    {
        var share = progress > Settling ? 0 : FirstShare * Math.Pow(LastShare / FirstShare, progress / Settling);
        var fall = (float)Math.Pow(Rise, -share / (1 - share));
        var rise = progress > Closing ? ClosingRise : Rise;
        var isAnyExceeded = false;
        var accounts = _usage.Accounts;
        for (var index = 0; index < accounts.Length; index++)
        {
            ref var account = ref accounts[index];
            var isExceeded = account.Used > account.Capacity;
            var penalty = account.Penalty * (isExceeded ? rise : fall);
            account.Penalty = Math.Clamp(penalty, Floor * _usual[index], Ceiling * _usual[index]);
            isAnyExceeded |= isExceeded;
        }

        return isAnyExceeded;
    }
}
