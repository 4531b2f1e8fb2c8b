using System.Globalization;
using System.Text.Json.Nodes;

namespace Scsp.Testing;

/// <summary>Ways in which real servers and gateways differ from Medplum, each as a <see cref="FaultyEhr.Fault"/>.</summary>
public static class Quirks
{
    private static readonly EhrAnswer Refusal = new(400, """{"resourceType":"OperationOutcome"}""");

    extension(FaultyEhr ehr)
    {
        /// <summary>A search stops after so many matches, with its total and no next link.</summary>
        public Func<EhrCall, Task<EhrAnswer>> CutsSearchesAt(int most) =>
            ehr.Altering(
                call => call.IsSearch,
                answer =>
                    answer.Edit(bundle =>
                    {
                        bundle.Remove("link");
                        var entries = bundle["entry"]?.AsArray();
                        entries?.RemoveRange(Math.Min(most, entries.Count), Math.Max(0, entries.Count - most));
                    })
            );

        public Func<EhrCall, Task<EhrAnswer>> RefusesOffsetsFrom(int limit) =>
            ehr.Refusing(400, call => int.Parse(call.Query["_offset"] ?? "0", CultureInfo.InvariantCulture) >= limit);

        /// <summary>A list of references finds nothing, though each does alone.</summary>
        public Func<EhrCall, Task<EhrAnswer>> FindsNothingByLists(string? parameter = null) =>
            ehr.FindingNothing(call =>
                call.Query.AllKeys.Any(name =>
                    (parameter ?? name) == name && call.Query[name]!.Split(',').Count(value => value.Contains('/')) > 1
                )
            );

        public Func<EhrCall, Task<EhrAnswer>> FindingNothing(Func<EhrCall, bool> isStruck) =>
            ehr.Altering(call => call.IsSearch && isStruck(call), answer => answer.Finding(_ => []));

        public Func<EhrCall, Task<EhrAnswer>> Refusing(int status, Func<EhrCall, bool> isStruck) =>
            call => isStruck(call) ? Task.FromResult(Refusal with { Status = status }) : ehr.PassAsync(call);

        public Func<EhrCall, Task<EhrAnswer>> Altering(Func<EhrCall, bool> isStruck, Func<EhrAnswer, EhrAnswer> alter) =>
            async call =>
                await ehr.PassAsync(call) is var answer && isStruck(call) && answer.Status < 300 ? alter(answer) : answer;

        /// <summary>Runs a transaction as a batch, in which some entries are refused and the rest are kept.</summary>
        public Func<EhrCall, Task<EhrAnswer>> RefusingWithoutRollback(int status, Func<JsonObject, bool> isRefused) =>
            async call =>
            {
                if (!call.Written.Exists(resource => isRefused(resource)))
                {
                    return await ehr.PassAsync(call);
                }

                var kept = call.Written.Count == 1 ? [] : call.Written.FindAll(resource => !isRefused(resource));
                foreach (var resource in kept)
                {
                    await ehr.PassAsync(
                        call with
                        {
                            Method = "PUT",
                            Path = $"{resource["resourceType"]}/{resource.Id}",
                            Body = $"{resource}",
                        }
                    );
                }

                return Refusal with
                {
                    Status = status,
                };
            };
    }
}
