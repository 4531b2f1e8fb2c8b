namespace Scsp.Board.Tests.Api;

public class ReadingTests : BoardTest
{
    [Fact]
    public async Task The_day_has_planned_against_actual_closures_outlooks_and_what_was_set_aside()
    {
        await Hospital.OperateAsync("a", "08:25", "09:40");
        await Hospital.OperateAsync("d", "08:15");
        await Hospital.BookAsync("late", "t1", "gen1", "17:30");
        await Hospital.BreakDownAsync("t3");
        await Hospital.OrderAsync(
            "odd",
            fields: new { extension = new[] { new { url = $"{Extensions}/urgency-category", valueString = "soon" } } }
        );
        await StartAsync("Advise", "09:50");

        var (done, running) = (await Service.CaseAsync("a"), await Service.CaseAsync("d"));
        Assert.Equal(("done", "under-way"), (done.Text("progress"), running.Text("progress")));
        Assert.Equal(
            ("2027-03-01T08:15:00+10:00", "2027-03-01T08:25:00+10:00"),
            (done.Text("planned.start"), done.Text("place.start"))
        );
        var theatres = (await Service.DoAsync("GET /api/board"))["day"]!["theatres"].Items();
        Assert.InRange((double)theatres[0]["outlook"]!["chanceOfOverrun"]!, 0.5, 1);
        Assert.InRange((double)theatres[1]["outlook"]!["chanceOfOverrun"]!, 0, 0.1);
        Assert.Equal("2027-03-01T09:50:00+10:00", theatres[2]["unavailable"]![0]!.Text("start"));
        Assert.Contains("set-aside ServiceRequest/odd", await Service.AttentionAsync());
    }

    [Fact]
    public async Task The_wall_identifies_nobody_and_the_board_itself_has_no_name()
    {
        await Hospital.BookAsync("secret-case", "t3", "gen2", "14:00");
        await StartAsync("Approve");
        await EmergencyAsync("secret-emergency", "07:30");

        var wall = await Service.SendAsync("GET /api/wall");
        Assert.Equal(7, wall.Json["cases"].Items().Count);
        Assert.DoesNotMatch("(?i)secret|patient|private|booking-", wall.Text);
        Assert.DoesNotContain("secret", (await Service.SendAsync("GET /api/status")).Text);
        Assert.DoesNotContain("Private", (await Service.SendAsync("GET /api/board")).Text);
        Assert.Equal("Private name secret-case", (await Service.DoAsync("GET /api/cases/secret-case/order")).Text("patient"));
    }

    [Fact]
    public async Task The_edition_changes_with_the_board_and_history_comes_in_pages()
    {
        await StartAsync("Automatic");
        var first = (await Service.DoAsync("GET /api/status")).Text("edition");
        await PollAsync("07:00");
        Assert.Equal(first, (await Service.DoAsync("GET /api/status")).Text("edition"));
        await Service.DoAsync("POST /api/cases/c/postpone");
        Assert.NotEqual(first, (await Service.DoAsync("GET /api/status")).Text("edition"));

        await Service.DoAsync("POST /api/cases/e/postpone");
        foreach (var route in (string[])["changes", "audit"])
        {
            var newest = Assert.Single((await Service.DoAsync($"GET /api/{route}?count=1")).Items());
            var older = await Service.DoAsync($"GET /api/{route}?before={newest["id"]}");
            Assert.Contains("\"case\":\"e\"", newest.ToJsonString());
            Assert.Contains("\"case\":\"c\"", Assert.Single(older.Items()).ToJsonString());
        }
    }

    [Fact]
    public async Task Bad_input_gets_a_problem_that_names_the_cause()
    {
        await StartAsync("Automatic");
        foreach (
            var (call, body, status, cause) in ((string, string?, int, string)[])
                [
                    ("POST /api/cases/c/move", """{"start":"tomorrow"}""", 400, "start is not a time"),
                    ("POST /api/cases/c/move", """{"start":"9999-12-31T23:59"}""", 400, "start is not a time"),
                    ("POST /api/cases/c/move", """{"theatre":"t3"}""", 400, "start"),
                    ("POST /api/cases/c/move", """{"start":null}""", 400, "start"),
                    ("POST /api/cases/c/move", """{"start":"2027-03-01T15:00","theater":"t3"}""", 400, "theater"),
                    ("POST /api/cases/c/move", """{"start":""", 400, "cannot be read"),
                    ("POST /api/cases/c/move", null, 400, "body"),
                    ("POST /api/cases/c/move", """{"start":"2027-03-01T15:00","theatre":"t9"}""", 404, "no such theatre"),
                    ("PUT /api/cases/nobody/pin", null, 404, "no such case"),
                    ("GET /api/cases/nobody/order", null, 404, "no such case"),
                    ("POST /api/what-if/closure", """{"theatre":"t1","minutes":-5}""", 400, "minutes is -5"),
                    ("POST /api/what-if/emergency", """{"specialty":"x","minutes":60,"withinMinutes":60}""", 404, "specialty"),
                    ("GET /api/changes?count=100000", null, 400, "count is 100000"),
                    ("GET /api/changes?before=x", null, 400, "before"),
                    ("POST /api/brake/release", null, 409, "not on"),
                    ("POST /api/demo/emergency", null, 404, "Not Found"),
                ]
        )
        {
            var reply = await Service.SendAsync(call, body);
            Assert.Equal((call, status, "application/problem+json"), (call, reply.Status, reply.MediaType));
            Assert.Contains(cause, reply.Text);
        }
    }

    [Fact]
    public async Task Every_described_route_has_a_summary_and_asks_for_its_role()
    {
        await RequireSignInAsync();
        await StartAsync("Automatic");
        var (viewer, coordinator) = (await TokenAsync("viewer"), await TokenAsync("coordinator"));
        Service.Token = viewer;
        var routes = (await Service.DoAsync("GET /openapi/v1.json"))["paths"]!
            .AsObject()
            .SelectMany(
                path => path.Value!.AsObject(),
                (path, verb) => (Call: $"{verb.Key.ToUpperInvariant()} {path.Key.Replace("{id}", "none")}", verb.Value)
            )
            .ToList();
        Assert.All(routes, route => Assert.NotEmpty(route.Value!.Text("summary")!));
        var calls = routes.ConvertAll(route => route.Call);

        Assert.Equal(43, calls.Count);
        Assert.Empty(await OpenToAsync(null));
        Assert.Empty(await OpenToAsync(await TokenAsync("stranger")));
        string[] readable = ["board", "changes", "days/{date}", "events", "report", "report.csv", "status", "wall", "weeks"];
        Assert.Equal(readable.Select(route => $"GET /api/{route}"), (await OpenToAsync(viewer)).Order());
        Assert.Equal(["POST /api/brake/release"], calls.Except(await OpenToAsync(coordinator)));
        Assert.Equal(calls, await OpenToAsync(await TokenAsync("administrator")));

        async Task<List<string>> OpenToAsync(string? token)
        {
            Service.Token = token;
            var replies = await Task.WhenAll(calls.Select(call => Service.SendAsync(call)));
            Assert.All(replies.Where(reply => reply.Status >= 400), reply =>
                Assert.Equal("application/problem+json", reply.MediaType)
            );
            return [.. calls.Where((_, index) => replies[index].Status is not (401 or 403))];
        }
    }
}
