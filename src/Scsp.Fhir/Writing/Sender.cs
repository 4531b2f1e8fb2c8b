using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Scsp.Fhir.Client;
using Scsp.Fhir.Contract;
using Scsp.Fhir.Mirroring;
using Scsp.Records.Facts;

namespace Scsp.Fhir.Writing;

/// <summary>An entry with its resource built.</summary>
internal sealed record Write(WriteEntry Entry, JsonObject Resource)
{
    public bool IsNew => Entry.Replaces is null;

    public bool ClaimsProfile => Resource["meta"]?["profile"] is JsonArray profiles && profiles.Any(IsOurProfile);

    public string? IfMatch => Entry.Replaces?.Version is { } version ? $"W/\"{version}\"" : null;

    public static bool IsOurProfile(JsonNode? profile) => $"{profile}".StartsWith(Naming.Base, StringComparison.Ordinal);
}

/// <summary>Puts writes on the wire, in each of the three forms that servers need, and mirrors what they answer.</summary>
/// <param name="fence">Throws if this worker may no longer write.</param>
internal sealed class Sender(FhirServer server, Mirror mirror, DirectReader direct, FhirContract contract, Action fence)
{
    private readonly Dictionary<string, string> _assignedIds = [];
    private readonly HashSet<string> _neverCreated = [];

    /// <summary>How many resources the EHR has taken.</summary>
    public int Written { get; private set; }

    public List<WriteRefusal> Refusals { get; } = [];

    /// <summary>Notes a refusal, and keeps later Appointments from naming a Slot that the EHR would not create.</summary>
    public void GoOnWithout(WriteEntry refused, HttpStatusCode status)
    {
        Refusals.Add(new WriteRefusal(refused, status));
        if (refused.Replaces is null)
        {
            _neverCreated.Add(refused.Key.ToString());
        }
    }

    /// <summary>Whether we meant to create a resource under this key, and it was refused or given another.</summary>
    public bool IsNotThere(ResourceKey key) => _neverCreated.Contains($"{key}") || _assignedIds.ContainsKey($"{key}");

    public Task<Reply> SendAsync(IReadOnlyList<Write> writes, WriteForm form, CancellationToken cancellation) =>
        writes switch
        {
            [{ IsNew: true } only] when !form.UsesOurIds => CreateConditionallyAsync(only, form, cancellation),
            [var only] => PutAsync(only, form, cancellation),
            _ => TransactAsync(writes, form, cancellation),
        };

    private static void Disclaim(JsonObject body)
    {
        if (body["meta"] is not JsonObject meta || meta["profile"] is not JsonArray profiles)
        {
            return;
        }

        // FHIR allows no empty array or object.
        profiles.RemoveAll(Write.IsOurProfile);
        if (profiles.Count == 0)
        {
            meta.Remove("profile");
        }

        if (meta.Count == 0)
        {
            body.Remove("meta");
        }
    }

    /// <summary>A transaction may have run as a batch, so its reply counts as a success only if every entry's does.</summary>
    private async Task<Reply> TransactAsync(IReadOnlyList<Write> writes, WriteForm form, CancellationToken cancellation)
    {
        var entries = writes.Select(write =>
        {
            var request = new JsonObject { ["method"] = "PUT", ["url"] = write.Entry.Key.Path };
            if (write.IfMatch is { } version)
            {
                request["ifMatch"] = version;
            }

            return new JsonObject
            {
                ["fullUrl"] = $"{contract.Base}/{write.Entry.Key.Path}",
                ["resource"] = Body(write, form),
                ["request"] = request,
            };
        });
        var bundle = new JsonObject
        {
            ["resourceType"] = "Bundle",
            ["type"] = "transaction",
            ["entry"] = new JsonArray([.. entries]),
        };
        var reply = await server.WriteAsync(
            HttpMethod.Post,
            "",
            request => request.Content = new FencedContent(bundle, fence),
            cancellation
        );
        if (!reply.IsSuccess)
        {
            return reply;
        }

        var answers = reply.Body.Items("entry").ToList();
        var statuses = answers.ConvertAll(answer =>
            int.TryParse(answer.Child("response").Text("status")?.Split(' ')[0], out var code) ? code : 502
        );
        if (answers.Count != writes.Count || statuses.Max() >= 300)
        {
            return reply with { Status = (HttpStatusCode)(answers.Count != writes.Count ? 502 : statuses.Max()) };
        }

        await AcceptAsync(
            [.. writes.Select(write => write.Entry.Key)],
            answers.Select(answer => answer.Child("resource")),
            cancellation
        );
        return reply;
    }

    private async Task<Reply> PutAsync(Write write, WriteForm form, CancellationToken cancellation)
    {
        var key = write.Entry.Key;
        var reply = await SendAsync(HttpMethod.Put, key.Path, Body(write, form), ("If-Match", write.IfMatch), cancellation);
        if (reply.IsSuccess)
        {
            await AcceptAsync([key], [reply.Body], cancellation);
        }

        return reply;
    }

    /// <summary>
    /// For a server that chooses ids itself. Later references to our id are rewritten to the one that it chose.
    /// </summary>
    private async Task<Reply> CreateConditionallyAsync(Write write, WriteForm form, CancellationToken cancellation)
    {
        var key = write.Entry.Key;
        var resource = Body(write, form);
        resource.Remove("id");
        var condition =
            $"{(key.Type == "Provenance" ? "_tag" : "identifier")}={Uri.EscapeDataString($"{Naming.Identifier}|{key.Id}")}";
        var reply = await SendAsync(HttpMethod.Post, key.Type, resource, ("If-None-Exist", condition), cancellation);
        if (!reply.IsSuccess)
        {
            return reply;
        }

        var named = reply.Body.Key()?.Type == key.Type ? reply.Body.Key() : null;
        var created = named
            ?? ResourceKey.From(reply.Location?.OriginalString, contract.Base)
            ?? await FindAsync(key, condition, cancellation);
        _assignedIds[key.ToString()] = created.ToString();
        await AcceptAsync([created], [reply.Body], cancellation);
        return reply;
    }

    // A create that matches may answer 200 and no more. Nothing refers to a Provenance, so its id is not needed.
    private async Task<ResourceKey> FindAsync(ResourceKey ours, string condition, CancellationToken cancellation)
    {
        if (ours.Type == "Provenance")
        {
            return ours;
        }

        var page = await server.PageAsync(
            ours.Type,
            server.SearchUrl(ours.Type, condition, contract.Fhir.PageSize),
            cancellation
        );
        return page.Resources.FirstOrDefault(found => found.Items("identifier").Any(id => id.Text("value") == ours.Id)).Key()
            ?? throw new EhrException(
                $"The EHR did not say which id it gave to a new {ours.Type}, and a search does not show it."
            );
    }

    private Task<Reply> SendAsync(
        HttpMethod method,
        string path,
        JsonObject resource,
        (string Name, string? Value) condition,
        CancellationToken cancellation
    ) =>
        server.WriteAsync(
            method,
            path,
            request =>
            {
                request.Content = new FencedContent(resource, fence);
                if (condition.Value is not null)
                {
                    request.Headers.TryAddWithoutValidation(condition.Name, condition.Value);
                }
            },
            cancellation
        );

    // Replies may come in any order, or without their resources, which are then read.
    private async Task AcceptAsync(List<ResourceKey> written, IEnumerable<JsonElement> returned, CancellationToken cancellation)
    {
        Written += written.Count;
        var unseen = written.Where(key => key.Type != "Provenance").ToHashSet();
        foreach (var resource in returned)
        {
            if (resource.Key() is { } key && resource.LastUpdated() is not null && unseen.Remove(key))
            {
                mirror.Accept(resource, isCurrent: true);
            }
        }

        await direct.RefreshAsync(unseen, cancellation);
    }

    private JsonObject Body(Write write, WriteForm form)
    {
        var body = write.Resource.DeepClone().AsObject();
        if (body["slot"] is JsonArray { Count: > 0 } slots)
        {
            slots.RemoveAll(slot => _neverCreated.Contains($"{slot?["reference"]}"));
            if (slots.Count == 0)
            {
                body.Remove("slot");
            }
        }

        if (!form.ClaimsProfile)
        {
            Disclaim(body);
        }

        Relink(body);
        return body;
    }

    private void Relink(JsonNode? node)
    {
        var reference = (node as JsonObject)?["reference"] as JsonValue;
        if (_assignedIds.TryGetValue($"{reference}", out var assigned))
        {
            node!["reference"] = assigned;
        }

        foreach (var child in node as JsonArray ?? (node as JsonObject)?.Select(member => member.Value) ?? [])
        {
            Relink(child);
        }
    }
}
