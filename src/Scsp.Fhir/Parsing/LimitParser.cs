using Hl7.Fhir.Model;
using Scsp.Fhir.Contract;
using Scsp.Records.Facts;
using static Scsp.Fhir.Parsing.FhirValues;
using FhirList = Hl7.Fhir.Model.List;

namespace Scsp.Fhir.Parsing;

/// <summary>Reads equipment, the Flags that bear on list order, and our Lists for wards.</summary>
internal sealed class LimitParser(FhirContract contract, FhirValues values)
{
    public DeviceFact? Read(Device device) =>
        contract.EquipmentAmong(Codes.Of(device.Type)).FirstOrDefault() is not { } type
            ? null
            : new(
                device.DeviceName.Select(name => OneLine(name.Name)).FirstOrDefault(name => name is not null) ?? device.Id!,
                type,
                IsOutOfUse: Code(device.StatusElement, "status") is not (null or Device.FHIRDeviceStatus.Active)
            )
            {
                Places = [.. values.Keys([device.Location], "Location"), .. values.Keys([device.Owner], "Organization")],
            };

    public AlertFact? Read(Flag flag) =>
        Codes.Of(flag.Code) is var codes
        && (contract.Early.Matches(codes) || contract.Infectious.Matches(codes))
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
