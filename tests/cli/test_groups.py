"""Led groups, judged on the trajectories that they leave."""

import itertools
import math
from collections import defaultdict

import pytest
from driver import box, crowdtide, exported_rows, hall, refusal_of, result_of
from shapely import MultiPoint, Point

CASES = ["narrow-passage", "goal-in-the-way", "four-ways", "small-groups", "large-groups"]


class Outing:
    def __init__(self, scene, *words):
        self.summary = result_of("run", scene, *words, "--out", "run", "--force")
        frames = defaultdict(lambda: defaultdict(list))
        for row in exported_rows("run"):
            frames[float(row["time"])][row["crowd"]].append((float(row["x"]), float(row["y"])))
        self.frames = dict(frames)
        self.last = self.frames[max(self.frames)]

    def when(self, group, holds, member=0):
        """The first time at which something holds of a member's place."""
        return next(time for time, groups in self.frames.items() if holds(*groups[group][member]))

    def when_all(self, group, holds):
        return next(time for time, groups in self.frames.items() if all(holds(*at) for at in groups[group]))

    def check_conduct(self):
        for name, errands in self.summary["groups"].items():
            assert {errand["outcome"] for errand in errands} == {"arrived"}
            leader, *followers = self.last[name]
            assert math.dist(leader, errands[-1]["goal"]) < 0.5
            assert all(math.dist(leader, follower) < 3 + 0.4 * len(followers) for follower in followers)
        for time, groups in self.frames.items():
            for one, other in itertools.permutations(self.summary["groups"], 2):
                assert math.dist(groups[one][0], groups[other][0]) > 0.4, time
                assert not any(self.cuts(place, groups[other]) for place in groups[one]), time

    @staticmethod
    def cuts(place, members):
        return MultiPoint(members).convex_hull.distance(Point(place)) < 0.3


@pytest.mark.parametrize("case", CASES)
def test_everyone_arrives_with_no_contact_and_no_group_cut(case):
    Outing(f"groups/{case}").check_conduct()


@pytest.mark.parametrize("variant", [(), ("--variant", "with-followers")])
def test_the_second_waits_until_the_first_is_through_the_passage(variant):
    outing = Outing("groups/narrow-passage", *variant)
    assert outing.when("second", lambda x, _: x < 15) > outing.when_all("first", lambda x, _: x > 15)
    assert outing.when_all("second", lambda x, _: x < 9) < 60


def test_a_leader_whose_goal_is_in_the_way_arrives_after_the_other_has_passed():
    outing = Outing("groups/goal-in-the-way")
    assert outing.when("second", lambda _, y: y > 5.5) > outing.when("first", lambda x, _: x > 20.4)
    alone = result_of("run", "groups/goal-in-the-way", "--set", "groups.first=false")
    assert alone["groups"]["second"][0]["ended"] < 6


def test_a_small_group_crosses_ahead():
    outing = Outing("groups/small-groups")
    crossing = outing.frames[outing.when_all("second", lambda _, y: y > 16)]
    assert crossing["first"][0][0] < min(x for x, _ in crossing["second"])


def test_a_large_group_lets_the_first_pass_and_bears_towards_its_tail():
    outing = Outing("groups/large-groups")
    crossing = outing.frames[outing.when("second", lambda _, y: y > 16)]
    assert crossing["second"][0][0] < min(x for x, _ in crossing["first"])
    assert crossing["second"][0][0] < 19


def test_two_groups_can_change_places():
    first = "groups.first={ followers = 6, goals = [{ point = [20, 2] }] }"
    second = "groups.second={ followers = 6, goals = [{ at = 20, point = [2, 6] }] }"
    Outing(
        "groups/goal-in-the-way", "--set", first, "--set", second, "--set", "simulation.duration=60"
    ).check_conduct()


def test_a_leader_who_is_held_up_plans_again_and_the_run_repeats():
    crowd = f"area = {box(8, 0, 13, 10)}\ncount = 170\ndelay = 20"
    scene = hall(crowd, rest="[groups.tour]\nleader = [3, 5]\nfollowers = 4\ngoals = [{ point = [17, 5] }]")
    words = ("run", scene, "--set", "simulation.duration=70")
    summary = result_of(*words, "--out", "run")
    (errand,) = summary["groups"]["tour"]
    assert errand["outcome"] == "arrived"
    assert errand["replans"] >= 1
    assert result_of(*words, "--threads", 1)["state_hash"] == summary["state_hash"]
    assert result_of("resume", "run")["groups"] == summary["groups"]


@pytest.mark.parametrize(
    ("setting", "reason"),
    [
        ("groups.second.goals=[{ point = [50, 6] }]", "off the floor"),
        ("groups.second.goals=[{ point = [28, 6] }]", "another group stands at the goal"),
        ("levels.ground.obstacles=['LINESTRING (18 0, 18 4, 22 4, 22 0)']", "walls"),
    ],
)
def test_an_unreachable_goal_gets_no_path_and_the_group_stays(setting, reason):
    words = ("groups/goal-in-the-way", "--set", setting, "--set", "groups.second.followers=3")
    outing = Outing(*words)
    (errand,) = outing.summary["groups"]["second"]
    assert errand["outcome"] == "no path"
    assert reason in errand["reason"]
    assert outing.last["second"] == outing.frames[0]["second"]
    assert f"no path at 0 s, because {errand['reason']}" in crowdtide("run", *words).stdout.replace(
        "0.0 s", "0 s"
    )


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("groups.first.leader=[90, 6]", "outside the floor"),
        ("groups.first.folowers=3", 'Did you mean "followers"'),
        ("groups.first.goals=[{ at = 3 }]", "point"),
        ("groups.first.followers=499", "find room"),
        ("crowds.first={ positions = [[1, 1]], direction = 0 }", "is taken"),
    ],
)
def test_a_faulty_group_is_refused(setting, message):
    small = ("--set", f"levels.ground.obstacles=[{box(5, 0, 6, 12)}]")
    assert message in refusal_of("run", "groups/goal-in-the-way", *small, "--set", setting)
