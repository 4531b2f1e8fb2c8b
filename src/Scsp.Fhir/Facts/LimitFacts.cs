using Hl7.Fhir.Model;
using Scsp.Core.Time;
using Scsp.Fhir.Contract;
using static Scsp.Fhir.Facts.FhirValues;
using FhirList = Hl7.Fhir.Model.List;

namespace Scsp.Fhir.Facts;

/// <param name="Type">Its key in <c>Hospital:Equipment</c>.</param>
internal sealed record DeviceFact(string Name, string Type, bool IsOutOfUse) : Fact;

/// <summary>A patient whom we have asked about.</summary>
/// <param name="Born">Null unless children go early.</param>
internal sealed record PatientFact(DateOnly? Born) : Fact;

/// <summary>An active Flag that bears on list order.</summary>
internal sealed record AlertFact(ResourceKey Patient, Codes Codes, Window Period) : Fact;

/// <summary>Our List of a ward's expected arrivals.</summary>
internal sealed record WardListFact(IReadOnlyList<ExpectedStay> Stays) : Fact;

internal sealed record ExpectedStay(ResourceKey? Order, Window Time, string? Stage);

/// <summary>The contract's rows for equipment, list order and wards.</summary>
internal sealed class LimitFacts(Terms terms, FhirValues values)
{
    public DeviceFact? Read(Device device) =>
        terms.EquipmentAmong(Codes.Of(device.Type)).FirstOrDefault() is not { } type
            ? null
            : new(
                device.DeviceName.Select(name => OneLine(name.Name)).FirstOrDefault(name => name is not null) ?? device.Id!,
                type,
                IsOutOfUse: Code(device.StatusElement, "status") is not (null or Device.FHIRDeviceStatus.Active)
            );

    public PatientFact Read(Patient patient) =>
        new(
            values.Start(patient.BirthDateElement, "birthDate") is { } born
            && born > Moment.DistantPast
            && born < Moment.DistantFuture
                ? terms.Calendar.DateOf(born)
                : null
        );

    public AlertFact? Read(Flag flag) =>
        Codes.Of(flag.Code) is var codes
        && (terms.Early.Matches(codes) || terms.Infectious.Matches(codes))
        && RequiredCode(flag.StatusElement, "status") == Flag.FlagStatus.Active
        && values.Key(flag.Subject) is { } patient
            ? new(patient, codes, values.Period(flag.Period, "period"))
            : null;

    public WardListFact? Read(FhirList list) =>
        !list.Identifier.Exists(identifier => identifier.System == Naming.Identifier)
            ? null
            : new([
                .. list.Entry.Select(entry => new ExpectedStay(
                    values.Key(entry.Item),
                    values.Period(entry.GetExtensionValue<Period>(Naming.Definition("expected-stay")), "expected-stay"),
                    Codes.Of(entry.Flag).BareCodes.FirstOrDefault()
                )),
            ]);
}
