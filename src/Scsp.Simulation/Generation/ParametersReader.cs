using Scsp.Simulation.Scenarios;

namespace Scsp.Simulation.Generation;

/// <summary>Reads and checks parameters. All are optional, so a name that is not known is refused as a likely slip.</summary>
internal static class ParametersReader
{
    private const int Day = Scenario.MinutesPerDay;

    public static GeneratorParameters Read(JsonField root)
    {
        var read = root.Properties().Aggregate(new GeneratorParameters(), With);
        return read.Closes <= read.Opens ? throw root.Error($"has closes ({read.Closes}) no later than opens ({read.Opens})")
            : read.ReservedRooms >= read.Rooms
                ? throw root.Error($"has reservedRooms ({read.ReservedRooms}) no fewer than rooms ({read.Rooms})")
            : read.Specialties.CountBy(specialty => specialty.Id).FirstOrDefault(id => id.Value > 1).Key is { } twice
                ? throw root["specialties"].Error($"has '{twice}' twice")
            : read;
    }

    private static GeneratorParameters With(GeneratorParameters so, JsonField field) =>
        field.Name switch
        {
            "days" => so with { Days = field.Whole(1, SizeLimit.Days) },
            "scale" => so with { Scale = field.Number(0.01, 100) },
            "opens" => so with { Opens = field.Whole(0, Day - 2) },
            "closes" => so with { Closes = field.Whole(1, Day - 1) },
            "rooms" => so with { Rooms = field.Whole(1, SizeLimit.Rooms) },
            "reservedRooms" => so with { ReservedRooms = field.Whole(0, SizeLimit.Rooms) },
            "surgeons" => so with { Surgeons = field.Whole(1, SizeLimit.Surgeons) },
            "waitingList" => so with { WaitingList = field.Number(0, SizeLimit.Cases) },
            "electiveRequestsPerWeek" => so with { ElectiveRequestsPerWeek = field.Number(0, SizeLimit.Cases) },
            "nonElectivesPerWeek" => so with { NonElectivesPerWeek = field.Number(0, SizeLimit.Cases) },
            "setup" => so with { Setup = field.Whole(0, Day) },
            "cleanup" => so with { Cleanup = field.Whole(0, Day) },
            "caseMixSpread" => so with { CaseMixSpread = field.Number(0, 3) },
            "spread" => so with { Spread = field.Number(0, 3) },
            "blockShare" => so with { BlockShare = field.Number(0, 1) },
            "overtimeRisk" => so with { OvertimeRisk = field.Number(0, 0.99) },
            "cancellationChance" => so with { CancellationChance = field.Number(0, 1) },
            "breakdownChance" => so with { BreakdownChance = field.Number(0, 1) },
            "specialties" => so with { Specialties = Some(field, Specialty) },
            "categories" => so with { Categories = Some(field, Category) },
            "deadlines" => so with { Deadlines = Some(field, Minutes) },
            "notices" => so with { Notices = Some(field, Minutes) },
            "limits" => so with { Limits = LimitParameters.Read(field) },
            "organisation" => so with { Organisation = OrganisationParameters.Read(field) },
            _ => throw field.Error("is not a parameter. 'scsp generate --show-parameters' lists them"),
        };

    private static List<T> Some<T>(JsonField field, Converter<JsonField, T> read) =>
        field.Items(SizeLimit.Specialties) is [_, ..] items
            ? items.ConvertAll(read)
            : throw field.Error("needs at least one entry");

    private static SpecialtyProfile Specialty(JsonField field) =>
        new(
            field["id"].Text(),
            Share(field),
            field["electiveMinutes"].Number(1, Day),
            field["nonElectiveMinutes"].Number(1, Day)
        );

    private static UrgencyCategory Category(JsonField field) =>
        new(Share(field), field["limitDays"].Whole(0, 3650), field["meanDaysWaited"].Number(0, 1000));

    private static MinutesShare Minutes(JsonField field) => new(field["minutes"].Whole(0, SizeLimit.Time), Share(field));

    private static double Share(JsonField field) => field["share"].Number(0.0001, 1_000_000);
}
