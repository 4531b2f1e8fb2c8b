using System.Collections.Concurrent;

namespace Scsp.Core.Durations;

/// <summary>
/// Section 7's continuous calibration: a distribution for each case, from a hospital's past ones. One predictor works without the
/// booked length, and a second weighs the first against it. The same cases always give the same estimator, which never changes.
/// </summary>
internal sealed class DurationEstimator
{
    /// <summary>The fewest past cases on which estimates can be shown to beat booked lengths.</summary>
    public const int LeastTrial = 30;

    /// <summary>Only the latest cases are in the trial, so that it ends if booking improves.</summary>
    private const int LongestTrial = 1000;

    private const int EnoughOfProcedure = 3;
    private const int EnoughOfSpecialty = 10;

    /// <summary>The service asks about its whole waiting list at every cycle.</summary>
    private const int MostRemembered = 50_000;

    private readonly ConcurrentDictionary<CaseTraits, DurationEstimate> _remembered = [];
    private readonly Glossary _glossary;
    private readonly KeyCounts _names;
    private readonly KeyCounts _words;
    private readonly KeyCounts _specialties;
    private readonly Predictor? _plain;
    private readonly Predictor? _againstBooked;

    /// <param name="cases">Oldest first.</param>
    public DurationEstimator(IReadOnlyList<PastCase> cases)
    {
        _glossary = new Glossary(cases);
        var profiles = cases.Select(past => new Profile(_glossary.Translate(past.Traits))).ToList();
        var random = new SeededRandom(1);
        int[] folds = [.. cases.Select(_ => random.Next(Regression.Folds))];
        _names = new KeyCounts(profiles.Select(profile => profile.Names), folds);
        _words = new KeyCounts(profiles.Select(profile => profile.Words), folds);
        _specialties = new KeyCounts(profiles.Select(profile => profile.Specialty), folds);
        List<Example> all =
        [
            .. profiles.Select(
                (profile, row) => new Example(profile, cases[row].Minutes, folds[row], Novelty(profile, folds[row]))
            ),
        ];
        if (all.Count == 0)
        {
            return;
        }

        _plain = new Predictor(all, profiles.Select(profile => profile.Plain()));
        var booked = all.Zip(_plain.HeldOut, (example, plain) => (Example: example, Plain: Math.Log(plain.Median)))
            .Where(pair => pair.Example.Profile.Traits.Booked is not null)
            .ToList();
        if (booked.Count > 0)
        {
            var examples = booked.ConvertAll(pair =>
                pair.Example with
                {
                    Base = Math.Log(pair.Example.Profile.Traits.Booked!.Value),
                }
            );
            _againstBooked = new Predictor(
                examples,
                booked.Select(pair => pair.Example.Profile.AgainstBooked(pair.Plain, pair.Example.Novelty))
            );
            var trials = examples.Zip(_againstBooked.HeldOut).ToLookup(pair => pair.First.Novelty < 1);
            BeatsBookedWhenSeen = Wins([.. trials[true]]);
            BeatsBookedWhenNew = Wins([.. trials[false]]);
        }
    }

    public bool IsEmpty => _plain is null;

    /// <summary>Whether it has shown itself better than the booked length for procedures that it has seen before.</summary>
    public bool BeatsBookedWhenSeen { get; }

    /// <summary>The same, for procedures of which it knows only some words.</summary>
    public bool BeatsBookedWhenNew { get; }

    /// <summary>Null if there are no past cases.</summary>
    public DurationEstimate? Estimate(CaseTraits traits)
    {
        if (_plain is null)
        {
            return null;
        }

        if (!_remembered.TryGetValue(traits, out var estimate))
        {
            estimate = Work(_plain, traits);
            if (_remembered.Count < MostRemembered)
            {
                _remembered[traits] = estimate;
            }
        }

        return estimate;
    }

    private DurationEstimate Work(Predictor withoutBooked, CaseTraits traits)
    {
        var profile = new Profile(_glossary.Translate(traits));
        var novelty = Novelty(profile, KeyCounts.NoFold);
        var hasKnownWord = _words.Most(profile.Words) > 0;
        var plain = withoutBooked.Estimate(profile, profile.Plain(), novelty);
        var estimate =
            traits.Booked is { } booked && _againstBooked is not null
                ? _againstBooked.Estimate(
                    profile,
                    profile.AgainstBooked(Math.Log(plain.Median), novelty),
                    novelty,
                    Math.Log(booked)
                )
                : plain;
        var isNamed = !traits.Procedure.IsEmpty || !traits.ProcedureCodes.IsEmpty;
        var knowsSpecialty = _specialties.Most(profile.Specialty) >= EnoughOfSpecialty;
        return estimate with
        {
            IsInformed = knowsSpecialty || (isNamed && _names.Most(profile.Names) >= EnoughOfProcedure),
            BeatsBooked =
                traits.Booked is not null
                && (novelty < 1 ? BeatsBookedWhenSeen && (isNamed || knowsSpecialty) : BeatsBookedWhenNew && hasKnownWord),
        };
    }

    // A log may time its cases differently from the EHR, so once the EHR has given enough, they alone decide.
    private static bool Wins(List<(Example Example, DurationEstimate Estimate)> trial)
    {
        var live = trial.FindAll(pair => pair.Example.Profile.Traits.IsLive);
        var gains = (live.Count >= LeastTrial ? live : trial)
            .TakeLast(LongestTrial)
            .Select(pair =>
                Math.Abs(pair.Example.Profile.Traits.Booked!.Value - pair.Example.Minutes)
                - Math.Abs(pair.Estimate.Mean - pair.Example.Minutes)
            )
            .ToList();

        // A few absurd booked lengths must neither carry the trial nor drown it.
        return gains.Count >= LeastTrial && Statistics.IsClearlyPositive(gains.ConvertAll(gain => Math.Clamp(gain, -120, 120)));
    }

    private double Novelty(Profile profile, int fold) => 1 / Math.Sqrt(1 + _names.Most(profile.Names, fold));
}
