"""The validate command. Whether the model passes is for `validate --quick` itself to say."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from driver import HERE, PROGRAM, crowdtide, refusal_of, result_of

SCENES = HERE.parent.parent / "scenes"


def outcome(*words):
    """The result of a test that the model may pass or miss."""
    command = [str(word) for word in (*PROGRAM, "validate", *words, "--json")]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    result = json.loads(done.stdout)
    assert done.returncode == (0 if result["passed"] else 1)
    return result


def missed_checks(*words):
    result = result_of("validate", "--seeds", 1, *words, status=1)
    assert not result["passed"]
    (test,) = result["tests"]
    assert result["missed"] == [test["name"]]
    return {check["what"]: check["value"] for check in test["checks"] if not check["passed"]}


@pytest.mark.parametrize(
    "scene",
    sorted(
        path for folder in ("standards", "crowding", "entrances") for path in (SCENES / folder).glob("*.toml")
    ),
    ids=lambda path: path.stem,
)
def test_every_scene_and_variant_is_sound(scene):
    assert result_of("check", scene)["warnings"] == []


def test_a_walk_takes_its_length_over_its_speed():
    (test,) = result_of("validate", "--only", "rimea-1", "--seeds", 2)["tests"]
    assert (test["verdict"], test["presets"], test["seeds"], test["runs"]) == ("pass", ["measured"], 2, 4)
    for check in test["checks"][:2]:
        assert check["value"] == pytest.approx(40 / 1.33, abs=1)
        assert (check["gate"]["least"], check["gate"]["most"]) == (26, 34)


def test_settings_reach_every_scene_and_a_miss_fails():
    missed = missed_checks("--only", "rimea-1", "--set", "crowds.walker.speed=2")
    assert list(missed.values()) == pytest.approx([20, 20], abs=1)
    table = crowdtide("validate", "--only", "rimea-1", "--set", "crowds.walker.speed=2", status=1).stdout
    assert "MISS  rimea-1" in table
    assert table.endswith("1 missed: rimea-1\n")


def test_people_who_do_not_arrive_fail_any_test():
    missed = missed_checks("--only", "rimea-6", "--set", "simulation.duration=1")
    assert missed["People who did not arrive"] == 20


def test_a_wrong_exit_is_noticed():
    missed = missed_checks("--only", "rimea-10", "--set", 'crowds.east.route=["main"]')
    assert missed["Most who took the wrong exit in one run"] == 8


def test_overtaking_is_noticed():
    wide = '"POLYGON ((0 0, 201 0, 201 3, 0 3, 0 0))"'
    settings = (
        f"levels.ground.walkable={wide}",
        "crowds.people.speed={ min = 0.5, max = 2 }",
        "crowds.people.count=40",
    )
    assert missed_checks("--only", "rimea-16", *(f"--set={one}" for one in settings))["Changes of order"] > 0


def test_runs_too_short_for_any_figure_miss_and_do_not_crash():
    result = result_of(
        "validate", "--quick", "--seeds", 1, "--set", "simulation.duration=0.5", "--out", "a.html", status=1
    )
    assert len(result["missed"]) == len(result["tests"])
    assert not re.search(r"\b(nan|inf)\b", Path("a.html").read_text(encoding="utf-8"))


def test_each_result_names_its_preset():
    assert outcome("--only", "imo-4", "--seeds", 1)["tests"][0]["presets"] == ["design"]
    assert outcome("--only", "imo-1", "--set", "model.preset=design")["tests"][0]["presets"] == ["design"]


def test_threads_change_no_figure():
    words = ("--only", "*-10", "--only", "iso-8", "--seeds", 2)
    assert outcome(*words, "--threads", 1) == outcome(*words, "--threads", 2)


def test_the_entrances_miss_only_the_density_at_the_gate():
    (test,) = outcome("--only", "lab-entrances")["tests"]
    missed = {check["what"]: check["value"] for check in test["checks"] if not check["passed"]}
    assert missed.keys() <= {"Entrances: mean error in density at the gate"}
    assert all(error < 40 for error in missed.values())


def test_a_group_arrives_closer_together_than_strangers_do():
    """ISO 14's own limit of 10 s is missed on some seeds."""
    group, strangers, *rules = outcome("--only", "iso-14")["tests"][0]["checks"]
    assert group["value"] < 0.75 * strangers["value"]
    assert all(rule["passed"] for rule in rules)


def test_the_fit_can_avoid_the_held_out_runs_and_the_usual_seeds():
    def flows(*words):
        (test,) = outcome("--only", "lab-entrances", *words)["tests"]
        return {run["name"]: run["simulated"]["flow"] for run in test["experiments"]}

    first, both = flows("--seeds", 1), flows("--seeds", 2)
    second = flows("--seeds", 1, "--first-seed", 2, "--fitted-only")
    assert sorted(name[:3] for name in first.keys() - second.keys()) == ["060", "100", "190", "230"]
    assert all(both[name] == pytest.approx((first[name] + flow) / 2) for name, flow in second.items())


def test_a_missing_feature_is_named_and_is_no_miss():
    result = result_of("validate", "--only", "iso-2?")
    assert [test["verdict"] for test in result["tests"]] == ["not applicable"] * 2
    assert "lifts" in result["tests"][0]["missing_feature"]


def test_scores_follow_from_the_experiments_and_the_page_credits_them():
    (test,) = outcome("--only", "lab-bottlenecks", "--seeds", 1, "--out", "page.html")["tests"]
    errors = [
        100 * abs(run["simulated"]["flow"] / run["measured"]["flow"] - 1) for run in test["experiments"]
    ]
    values = {check["what"]: check["value"] for check in test["checks"]}
    assert values["Bottlenecks: mean error in flow"] == pytest.approx(sum(errors) / len(errors))
    assert values["Bottlenecks: worst error in flow"] == pytest.approx(max(errors))
    page = Path("page.html").read_text(encoding="utf-8")
    assert all(run["name"] in page and run["credit"] in page for run in test["experiments"])
    assert page.count("<figure") == len(test["plots"]) > 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--only", "rimea-17"), "rimea-17"),
        (("--only", "rimea-4", "--quick"), "quick subset"),
        (("--seeds", "0"), "--seeds"),
        (("--only", "imo-1", "--set", "model.steerin=1"), "steerin"),
        (("--only", "imo-2", "--set", "measurements.head=false"), '"head"'),
        (("--only", "imo-1", "--out", "nowhere/page.html"), "no folder"),
    ],
)
def test_bad_usage_is_refused(words, cause):
    assert cause in refusal_of("validate", *words)


def test_a_page_is_not_replaced_unasked():
    Path("page.html").write_text("mine", encoding="utf-8")
    assert "--force" in refusal_of("validate", "--only", "imo-1", "--out", "page.html")
    assert Path("page.html").read_text(encoding="utf-8") == "mine"
