using Scsp.Core.Disruptions;
using Scsp.Core.Reactions;

namespace Scsp.Core.Tests.Reactions;

public class ReactionTableTests
{
    [Theory]
    [InlineData("UA", "R0=1|R2=1|R2=1|R1a=0.33 R1b=0.33 R2=0.33|R0=0.5 R1=0.5|R1=1|R1b=1")]
    [InlineData("UC", "R1=1|R2=1|R0=0.5 R2=0.5|R1a=0.5 R1b=0.25 R2=0.25|R0=1|R0=0.5 R1=0.5|R1b=1")]
    [InlineData("UP1", "R0=1|R1=1|R1a=1|R1a=1|R1=1|R0=0.25 R1=0.5 R2=0.25|R0=1")]
    [InlineData("UP2", "R0=1|R1=1|R2=1|R1a=0.33 R1b=0.33 R2=0.33|R1=1|R1=0.5 R2=0.5|R1a=1")]
    [InlineData("UP3", "R0=1|R2=1|R0=0.5 R1a=0.5|R1a=1|R1=1|R1=0.5 R2=0.5|R2=1")]
    [InlineData("UP4", "R0=1|R1=0.5 R2=0.5|R1a=1|R1a=1|R1=1|R0=0.5 R1=0.5|R0=1")]
    public void The_defaults_are_Table_2(string strategy, string column) =>
        Assert.Equal(
            column,
            string.Join(
                '|',
                ReactionTable.Choices.Keys.Select(kind =>
                    string.Join(
                        ' ',
                        PaperStrategies
                            .TableOf(strategy)
                            .Of(kind)
                            .Where(cell => cell.Value > 0)
                            .Select(cell => $"{cell.Key}={cell.Value:0.##}")
                    )
                )
            )
        );

    [Fact]
    public void Reactions_are_drawn_as_often_as_the_table_says()
    {
        var random = new SeededRandom(7);
        var drawn = Enumerable
            .Range(0, 10_000)
            .Select(_ => PaperStrategies.TableOf("UC").Draw(DisruptionKind.Overrun, random))
            .ToList();
        Assert.InRange(drawn.Count(reaction => reaction == Reaction.R1a), 4_800, 5_200);
        Assert.InRange(drawn.Count(reaction => reaction == Reaction.R2), 2_300, 2_700);
    }

    [Theory]
    [InlineData("D8", "R1", 1, "Scheduling:Reactions:D8 is not a disruption")]
    [InlineData("D4", "R0", 1, "Scheduling:Reactions:D4:R0 is not a reaction to D4. Use R1a, R1b, R2")]
    [InlineData("D3", "R2", -1, "Scheduling:Reactions:D3 needs weights")]
    [InlineData("D3", "R2", 0, "Scheduling:Reactions:D3 needs weights")]
    public void A_wrong_row_is_named(string code, string reaction, double weight, string message)
    {
        var rows = new Dictionary<string, Dictionary<string, double>> { [code] = new() { [reaction] = weight } };
        Assert.StartsWith(message, Assert.Throws<ScspException>(() => PaperStrategies.TableOf("UC").With(rows)).Message);
    }
}
