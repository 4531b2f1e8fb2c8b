namespace Scsp.Board.Tests;

/// <summary>Dr gen2's Wednesday morning in t3, planned further ahead than any cycle reads.</summary>
internal static class WeeklySession
{
    public static void AddTo(Dictionary<string, string?> settings)
    {
        settings["Planning:Enabled"] = "true";
        settings["Planning:NoticeDays"] = "20";
        settings["Planning:ReplanMinutes"] = "0";
        settings["Hospital:Sessions:weekly:Theatre"] = "t3";
        settings["Hospital:Sessions:weekly:Days"] = "wed";
        settings["Hospital:Sessions:weekly:To"] = "12:00";
        settings["Hospital:Sessions:weekly:Surgeons"] = "gen2";
    }

    /// <summary>Puts patients on the waiting list, a month apart.</summary>
    public static Task ListAsync(TestHospital hospital, params string[] ids) =>
        Task.WhenAll(ids.Select((id, place) => hospital.OrderAsync(id, fields: new { authoredOn = $"2026-0{place + 4}-01" })));
}
