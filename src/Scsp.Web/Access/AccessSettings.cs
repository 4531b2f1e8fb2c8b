using System.ComponentModel.DataAnnotations;
using Scsp.Core;

namespace Scsp.Web.Access;

/// <summary>
/// The <c>Access</c> section: how people and programs sign in to us. Without an authority, only this machine is served.
/// </summary>
/// <remarks>Not a record, which would print its secrets.</remarks>
internal sealed class AccessSettings
{
    /// <summary>The OpenID Connect provider.</summary>
    public Uri? Authority { get; init; }

    /// <summary>For signing in with a browser. Without it, only bearer tokens are taken.</summary>
    public string? ClientId { get; init; }

    public string? ClientSecret { get; init; }

    /// <summary>What a bearer token must be issued for. Without it, none is taken.</summary>
    public string? Audience { get; init; }

    /// <summary>The address at which people reach us, if that is through a proxy.</summary>
    public Uri? PublicUrl { get; init; }

    [Required]
    public string Scopes { get; init; } = "openid profile";

    /// <summary>The claim that lists roles. A dot goes into an object, as in <c>realm_access.roles</c>.</summary>
    [Required]
    public string RoleClaim { get; init; } = "roles";

    /// <summary>The provider's names for our roles.</summary>
    [Required]
    public string ViewerRole { get; init; } = Roles.Viewer;

    [Required]
    public string CoordinatorRole { get; init; } = Roles.Coordinator;

    [Required]
    public string AdministratorRole { get; init; } = Roles.Administrator;

    /// <exception cref="ScspException">Sign-in is half configured, or would be in the clear.</exception>
    public AccessSettings Checked() =>
        Authority is null != (ClientId ?? Audience) is null
            ? throw new ScspException(
                "Access:Authority goes with Access:ClientId (for people), Access:Audience (for bearer tokens), or both. "
                    + "Give the missing one."
            )
        : Authority is { Scheme: "http", IsLoopback: false }
            ? throw new ScspException("Access:Authority is plain HTTP, over which anyone could forge a sign-in. Use https.")
        : this;
}

/// <summary>Each role can do all that the one before it can. These are also the names of the authorisation policies.</summary>
internal static class Roles
{
    public const string Viewer = "viewer";
    public const string Coordinator = "coordinator";
    public const string Administrator = "administrator";
}
