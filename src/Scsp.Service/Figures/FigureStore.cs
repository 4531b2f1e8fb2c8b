using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.EntityFrameworkCore;
using Scsp.Reporting.Facts;
using Scsp.Storage.Database;

namespace Scsp.Service.Figures;

/// <summary>Each date's activity in the database. The names of its members are part of the stored format.</summary>
internal sealed class FigureStore(ScspDatabase database)
{
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        IgnoreReadOnlyProperties = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>All that is kept from one date to another, both included.</summary>
    public async Task<TheatreActivity> ReadAsync(DateOnly from, DateOnly to, CancellationToken cancellation)
    {
        var rows = await database.UseAsync(context =>
            context
                .Figures.Where(row => row.Date >= from && row.Date <= to)
                .OrderBy(row => row.Date)
                .Select(row => row.Json)
                .ToListAsync(cancellation)
        );
        var days = rows.ConvertAll(Read);
        return new TheatreActivity([.. days.SelectMany(day => day.Cases)], [.. days.SelectMany(day => day.Sessions)])
        {
            Advice = [.. days.SelectMany(day => day.Advice)],
        };
    }

    /// <param name="revise">Gives a date's activity, from what was kept of it before, if anything.</param>
    public Task ReviseAsync(
        IReadOnlyList<DateOnly> dates,
        Func<DateOnly, TheatreActivity?, TheatreActivity> revise,
        CancellationToken cancellation
    ) =>
        database.UseAsync(async context =>
        {
            var rows = await context.Figures.AsTracking().Where(row => dates.Contains(row.Date)).ToListAsync(cancellation);
            foreach (var date in dates)
            {
                var row = rows.Find(kept => kept.Date == date);
                var activity = revise(date, row is null ? null : Read(row.Json));
                var json = JsonSerializer.Serialize(activity, Json);
                if (row is not null)
                {
                    row.Json = json;
                }
                else if (activity.Cases.Count + activity.Sessions.Count + activity.Advice.Count > 0)
                {
                    context.Figures.Add(new FigureRow { Date = date, Json = json });
                }
            }

            return await context.SaveChangesAsync(cancellation);
        });

    private static TheatreActivity Read(string json) => JsonSerializer.Deserialize<TheatreActivity>(json, Json)!;
}
