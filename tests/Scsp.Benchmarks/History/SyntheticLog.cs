using System.Globalization;
using MathNet.Numerics.Distributions;

namespace Scsp.Benchmarks.History;

/// <summary>
/// A synthetic theatre log with booked lengths and a long tail of combined procedures. Parts add up in minutes, and whoever books
/// sees some of what makes a case hard, so no method here has the true form.
/// </summary>
/// <param name="Insight">The share of a case's own difficulty that its booked length reflects.</param>
/// <param name="Carelessness">The sigma of booked lengths about what the booker believes.</param>
/// <param name="FreeText">The share of procedures that are typed, with words dropped, cut short and added.</param>
internal sealed record SyntheticLog(string Name, double Insight, double Carelessness, double FreeText)
{
    private static readonly string[] Joins = ["; ", " + ", ", ", " with ", " / "];

    public static IReadOnlyList<SyntheticLog> Kinds { get; } =
    [new("careful booking", 0.8, 0.10, 0), new("rough booking", 0.3, 0.22, 0), new("free text", 0.5, 0.15, 0.7)];

    public void Write(string path, int cases, int seed)
    {
        var random = new Random(seed);
        double Factor(double sigma) => Math.Exp(Normal.Sample(random, 0, sigma));
        T Ranked<T>(IReadOnlyList<T> items) => items[(int)(Math.Pow(items.Count + 1, Math.Pow(random.NextDouble(), 0.8)) - 1)];
        List<(string Word, double Factor)> Words(string stem, int count, double sigma) =>
            [.. Enumerable.Range(0, count).Select(index => ($"{stem}{index}", Factor(sigma)))];

        var (actions, approaches) = (Words("action", 40, 0.3), Words("approach", 8, 0.2));
        var specialties = Words("specialty", 12, 0.25)
            .ConvertAll(specialty =>
            {
                var sites = Words($"{specialty.Word}site", 20, 0.25);
                var procedures = Enumerable
                    .Range(0, 90)
                    .Select(_ => new[] { Ranked(approaches), Ranked(actions), Ranked(sites) }[random.Next(2)..])
                    .Select(words =>
                        (
                            Name: string.Join(' ', words.Select(word => word.Word)),
                            Minutes: words.Aggregate(85 * specialty.Factor * Factor(0.2), (minutes, word) =>
                                minutes * word.Factor
                            ),
                            Bias: Factor(0.1)
                        )
                    );
                var surgeons = Words($"{specialty.Word}surgeon", 9, 0.12)
                    .ConvertAll(surgeon => (surgeon.Word, Pace: surgeon.Factor, Bias: 0.95 * Factor(0.1)));
                return (
                    specialty.Word,
                    Procedures: procedures.DistinctBy(procedure => procedure.Name).ToList(),
                    Surgeons: surgeons
                );
            });

        using var file = new StreamWriter(path);
        file.WriteLine("Case ID,Date,Room,Service,Surgeon,Priority,Procedure,Booked (min),In Room,Out of Room");
        for (var index = 0; index < cases; index++)
        {
            var specialty = Ranked(specialties);
            var (surgeon, isUrgent, difficulty) = (Ranked(specialty.Surgeons), random.NextDouble() < 0.15, Factor(0.2));
            var parts = Enumerable.Range(0, Ranked([1, 2, 3, 4])).Select(_ => Ranked(specialty.Procedures)).Distinct().ToList();
            var usual = 30 + (0.5 * parts.Max(part => part.Minutes)) + (0.5 * parts.Sum(part => part.Minutes));
            var believed =
                usual
                * Math.Sqrt(surgeon.Pace)
                * Math.Pow(difficulty, Insight)
                * surgeon.Bias
                * parts[0].Bias
                * Factor(Carelessness);
            var took = usual * surgeon.Pace * difficulty * (isUrgent ? 1.1 : 1) * Factor(random.NextDouble() < 0.1 ? 0.45 : 0.17);
            var charted = random.NextDouble() < 0.005 ? random.Next(1, 1400) : Math.Clamp((int)took, 5, 1400);
            var booked = random.NextDouble() < 0.02 ? "NULL" : $"{Math.Max(1, Math.Round(believed / 15)) * 15}";
            var name = string.Join(
                Joins[FreeText > 0 ? random.Next(Joins.Length) : 0],
                parts.Select(part => random.NextDouble() < FreeText ? Typed(part.Name) : part.Name)
            );
            var start = new DateTime(2024, 1, 1).AddDays(index / Math.Max(15, cases / 1500)).AddMinutes(random.Next(450, 900));
            file.WriteLine(
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"{index},{start:MM/dd/yyyy},OR {random.Next(40)},{specialty.Word},{surgeon.Word},{(isUrgent ? "Urgent" : "Elective")},\"{name}\",{booked},"
                        + $"{start:MM/dd/yyyy h:mm tt},{start.AddMinutes(charted):MM/dd/yyyy h:mm tt}"
                )
            );
        }

        string Typed(string name) =>
            string.Join(
                ' ',
                name.Split(' ')
                    .Where(_ => random.NextDouble() > 0.1)
                    .Select(word => random.NextDouble() < 0.15 ? word[1..] : word)
                    .Append(random.NextDouble() < 0.4 ? $"remark{random.Next(200)}" : "left")
            );
    }
}
