using Npgsql;

namespace Scsp.Worker.Tests.Storage;

public class RightsTests : HospitalTest
{
    [Fact]
    public async Task Without_CREATE_check_and_serve_give_the_grants_that_are_enough_to_start()
    {
        var postgres = await Postgres.SharedAsync();
        var owner = await postgres.NewDatabaseAsync();
        var user = $"user_{Guid.NewGuid():N}";
        await postgres.ClientAsync(
            "psql",
            owner,
            "--command",
            $"CREATE ROLE {user} LOGIN; REVOKE CREATE ON SCHEMA public FROM PUBLIC"
        );
        Settings["ConnectionStrings:Scsp"] = new NpgsqlConnectionStringBuilder(owner) { Username = user }.ToString();
        Settings["Urls"] = "http://127.0.0.1:0";

        var (check, serve) = (await ScspProcess.RunAsync(AllSettings, "check"), await ScspProcess.RunAsync(AllSettings, "serve"));
        Assert.Equal((1, 1, check.Errors), (check.ExitCode, serve.ExitCode, serve.Errors));
        Assert.Contains("GRANT CREATE ON DATABASE", Assert.Single(check.Errors.Trim().Split('\n')));

        await postgres.ClientAsync("psql", owner, "--command", check.Errors.Split("run: ")[1]);
        await using var worker = await ScspProcess.ServeAsync(AllSettings);
        Assert.True(await worker.IsReadyAsync());
    }
}
