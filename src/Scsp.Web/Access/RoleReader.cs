using System.Security.Claims;
using System.Text.Json;
using Scsp.Fhir.Client;

namespace Scsp.Web.Access;

/// <summary>Finds our roles among a provider's claims.</summary>
internal sealed class RoleReader(AccessSettings access)
{
    // A claim's name may itself be an address with dots in it.
    private readonly string[] _path = access.RoleClaim.Contains('/') ? [access.RoleClaim] : access.RoleClaim.Split('.');

    public string TopClaim => _path[0];

    /// <summary>Without sign-in, only this machine is served, and whoever is on it has every role.</summary>
    public bool Has(ClaimsPrincipal user, string role)
    {
        string[] granting = role switch
        {
            Roles.Viewer => [access.ViewerRole, access.CoordinatorRole, access.AdministratorRole],
            Roles.Coordinator => [access.CoordinatorRole, access.AdministratorRole],
            _ => [access.AdministratorRole],
        };
        return access.Authority is null
            || (user.Identity?.IsAuthenticated == true && user.FindAll(TopClaim).SelectMany(Values).Intersect(granting).Any());
    }

    private IEnumerable<string> Values(Claim claim)
    {
        if (_path.Length == 1)
        {
            return [claim.Value];
        }

        try
        {
            var holder = _path[1..^1].Aggregate(JsonElement.Parse(claim.Value), (json, name) => json.Child(name));
            return holder.Text(_path[^1]) is { } only ? [only] : holder.Items(_path[^1]).Select(item => item.ToString());
        }
        catch (JsonException)
        {
            return [];
        }
    }
}
