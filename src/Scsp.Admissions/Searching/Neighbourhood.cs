using Scsp.Core;

namespace Scsp.Admissions.Searching;

/// <summary>Proposes small changes to a plan at random.</summary>
internal sealed class Neighbourhood(PlanningModel model, Choices[] choices, Allocation plan, SeededRandom random)
{
    private const int Nobody = -1;

    /// <summary>How many of a patient's possible days, to either side, count as near.</summary>
    private const int Reach = 3;

    /// <summary>
    /// The patients are gone through a few at a time, with so many moves for each before the next few have a turn.
    /// </summary>
    private const int Few = 32;
    private const int MovesForEach = 16;

    private readonly Post[] _posts = model.Posts;
    private long _proposed;

    public void Propose()
    {
        var patient = (int)(((_proposed++ / MovesForEach) + random.Next(Few)) % choices.Length);
        var from = plan.Posts[patient];
        switch (random.Next(100))
        {
            case < 2 when from != Post.None:
                plan.Propose(patient, Post.None);
                break;
            case < 7 when from != Post.None:
                ChangeTheatres(patient, from);
                break;
            case < 25:
                plan.Propose(patient, PostOn(patient, NewDay(patient, from)));
                break;
            case < 50 when from != Post.None:
                Trade(patient, from);
                break;
            case < 85:
                Displace(patient, from, count: 1);
                break;
            case < 96:
                Displace(patient, from, count: 2);
                break;
            default:
                ClearTheWay(patient, from);
                break;
        }
    }

    // Two full days can change only by an even trade, so cases go each way until both have room or there are no more.
    private void Trade(int patient, int from)
    {
        var to = PostOn(patient, NewDay(patient, from));
        var (here, there) = (plan.WithSurgeonOf(from), plan.WithSurgeonOf(to));
        if (here == there || there.Count == 0)
        {
            return;
        }

        var sent = Transfer(patient, to);
        var (roomHere, roomThere) = (plan.Usage.SpareMinutes(from), plan.Usage.SpareMinutes(to));
        var (firstHere, firstThere) = (random.Next(here.Count), random.Next(there.Count));
        var (gone, come) = (0, 0);
        while (true)
        {
            if (sent > roomThere && come < there.Count)
            {
                sent -= Transfer(there[(firstThere + come++) % there.Count], from);
            }
            else if (-sent > roomHere && gone < here.Count)
            {
                var other = here[(firstHere + gone++) % here.Count];
                sent += other == patient ? 0 : Transfer(other, to);
            }
            else
            {
                return;
            }
        }
    }

    /// <returns>The minutes that go with the patient, which are none if they cannot have that day.</returns>
    private int Transfer(int patient, int post)
    {
        var place = SameDayAs(patient, post);
        if (place == Post.None)
        {
            return 0;
        }

        plan.Propose(patient, place);
        return choices[patient].Case.Length.Expected;
    }

    /// <summary>A post if the patient may have it, or else another of its day, or else none.</summary>
    private int SameDayAs(int patient, int post)
    {
        var posts = choices[patient].On(_posts[post].Day);
        if (posts.IsEmpty)
        {
            return Post.None;
        }

        return posts.Contains(post) ? post : PostOn(patient, _posts[post].Day);
    }

    // A long case needs the time of several short ones at once.
    private void ClearTheWay(int patient, int from)
    {
        var post = PostOn(patient, NewDay(patient, from));
        var list = plan.InSession(_posts[post].Session);
        if (list.Count == 0 || list.Contains(patient))
        {
            return;
        }

        var wanted = choices[patient].Case.Length.Expected;
        var first = random.Next(list.Count);
        for (var step = 0; step < list.Count && wanted > 0; step++)
        {
            var rival = list[(first + step) % list.Count];
            plan.Propose(rival, Refuge(rival, from));
            wanted -= choices[rival].Case.Length.Expected;
        }

        plan.Propose(patient, post);
    }

    // A patient takes a post, and one or two who compete with them for time or beds make way.
    private void Displace(int patient, int from, int count)
    {
        var post = PostOn(patient, NewDay(patient, from));
        if (post == from)
        {
            return;
        }

        var rivals = random.Next(10) switch
        {
            < 6 => plan.WithSurgeonOf(post),
            < 8 => plan.InSession(_posts[post].Session),
            _ => plan.OnDay(_posts[post].Day),
        };
        var first = AnyOf(rivals);
        var second = count > 1 ? AnyOf(rivals) : Nobody;
        if (first != Nobody && first != patient)
        {
            plan.Propose(first, Refuge(first, from));
        }

        if (second != first && second != Nobody && second != patient)
        {
            plan.Propose(second, Refuge(second, from));
        }

        plan.Propose(patient, post);
    }

    // Mostly the place that the newcomer has left.
    private int Refuge(int patient, int vacated)
    {
        var draw = random.Next(10);
        if (draw < 7 && vacated == Post.None)
        {
            return Post.None;
        }

        if (draw < 7 && SameDayAs(patient, vacated) is not Post.None and var place)
        {
            return place;
        }

        return draw == 9 ? Post.None : PostOn(patient, NewDay(patient, plan.Posts[patient]));
    }

    // A surgeon's cases, or a whole list, go to another session of the day, and some or all of its cases may come back.
    private void ChangeTheatres(int patient, int from)
    {
        var others = choices[patient].On(_posts[from].Day);
        var here = _posts[from].Session;
        var there = _posts[others[random.Next(others.Length)]].Session;
        if (here == there)
        {
            return;
        }

        Send(here, there, random.Next(3) == 0 ? Post.None : from);
        var returning = AnyOf(plan.InSession(there));
        if (returning != Nobody && random.Next(3) > 0)
        {
            Send(there, here, random.Next(2) == 0 ? Post.None : plan.Posts[returning]);
        }
    }

    /// <param name="only">The post whose patients go, or <see cref="Post.None"/> for the whole list.</param>
    private void Send(int from, int to, int only)
    {
        foreach (var patient in plan.InSession(from))
        {
            var own = plan.Posts[patient];
            if (only != Post.None && own != only)
            {
                continue;
            }

            foreach (var post in choices[patient].On(_posts[own].Day))
            {
                if (_posts[post].Session == to && _posts[post].Surgeon == _posts[own].Surgeon)
                {
                    plan.Propose(patient, post);
                    break;
                }
            }
        }
    }

    private int NewDay(int patient, int from)
    {
        var days = choices[patient].Days;
        if (from == Post.None || days.Length <= 2 * Reach || random.Next(4) == 0)
        {
            return days[random.Next(days.Length)];
        }

        var near = days.AsSpan().IndexOf(_posts[from].Day) - Reach;
        return days[Math.Clamp(near, 0, days.Length - (2 * Reach) - 1) + random.Next((2 * Reach) + 1)];
    }

    // Mostly where the surgeon already is that day.
    private int PostOn(int patient, int day)
    {
        var posts = choices[patient].On(day);
        var any = posts[random.Next(posts.Length)];
        if (posts.Length == 1 || random.Next(8) == 0)
        {
            return any;
        }

        var colleague = AnyOf(plan.WithSurgeonOf(any));
        return colleague != Nobody && posts.Contains(plan.Posts[colleague]) ? plan.Posts[colleague] : any;
    }

    private int AnyOf(List<int> patients) => patients.Count == 0 ? Nobody : patients[random.Next(patients.Count)];
}
