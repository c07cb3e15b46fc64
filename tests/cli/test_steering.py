"""The score, the tuner, and what the program says of policies that it does not know."""

import itertools
import math
import os
import random
import tomllib
from collections import defaultdict
from pathlib import Path

import pytest
from driver import crowdtide, query, refusal_of, result_of

NINE = [
    "power-law",
    "orca",
    "ttca-dca",
    "social-force",
    "moussaid",
    "pledestrians",
    "rvo",
    "karamouzas",
    "paris",
]
RECORDINGS = ["eth_univ", "ucy_zara01", "ucy_students03", "lyon_topview_2D", "lyon_topview_2F"]
QUICK = ("--population", 4, "--generations", 2, "--seconds", 2)


def score_of(tracks, frame_rate=4):
    """Tracks are lists of (frame, x, y)."""
    rows = (f"{who} {frame} {x} {y}\n" for who, track in enumerate(tracks) for frame, x, y in track)
    Path("tracks.txt").write_text("".join(rows), encoding="utf-8")
    return result_of("score", "tracks.txt", "--fps", frame_rate, "--unit", "m")


def standing(tracks, _):
    return [[(frame, *track[0][1:]) for frame, *_ in track] for track in tracks]


def through_itself(tracks, _):
    """Each also has a ghost, who walks the same line a third of a body aside."""
    return tracks + [[(frame, x + 0.1, y + 0.1) for frame, x, y in track] for track in tracks]


def jittering(tracks, _):
    dice = random.Random(1)
    return [
        [(frame, x + dice.gauss(0, 0.12), y + dice.gauss(0, 0.12)) for frame, x, y in track]
        for track in tracks
    ]


def drifting(tracks, frame_rate):
    """Each keeps their speed, but their heading turns away by a radian in every two seconds."""
    drifted = []
    for track in tracks:
        place = complex(*track[0][1:])
        drifted.append([track[0]])
        for (_, x0, y0), (frame, x, y) in itertools.pairwise(track):
            angle = 0.5 * (frame - track[0][0]) / frame_rate
            place += complex(x - x0, y - y0) * complex(math.cos(angle), math.sin(angle))
            drifted[-1].append((frame, place.real, place.imag))
    return drifted


FAULTS = [standing, through_itself, jittering, drifting]


@pytest.mark.parametrize("name", RECORDINGS)
def test_a_real_crowd_outscores_its_faulty_likenesses(name):
    folder = os.environ.get("CROWDTIDE_RECORDINGS")
    if not folder:
        pytest.skip("CROWDTIDE_RECORDINGS names no folder of recordings")
    file = Path(folder) / "ambient" / name / "trajectory.txt"
    by_id = defaultdict(list)
    for line in file.read_text(encoding="utf-8").splitlines():
        if "framerate:" in line:
            frame_rate = float(line.split()[2])
        elif line and not line.startswith("#"):
            who, frame, x, y = line.split()[:4]
            by_id[who].append((int(frame), float(x), float(y)))
    real = result_of("score", file)["score"]
    faulty = {
        fault.__name__: score_of(fault(list(by_id.values()), frame_rate), frame_rate)["score"]
        for fault in FAULTS
    }
    print(name, real, faulty)
    assert real > max(faulty.values()), faulty


def test_features_are_those_worked_out_by_hand():
    # Two meet head-on at 1 m/s each, and walk through each other.
    pair = [[(frame, sign * (frame / 4 - 5), 0) for frame in range(41)] for sign in (1, -1)]
    result = score_of(pair)
    means = {name: feature["mean"] for name, feature in result["features"].items()}
    assert result["collisions"] == pytest.approx(1 / 40)
    assert result["progress"] == pytest.approx(1)
    assert means["speed"] == pytest.approx(1)
    assert means["acceleration"] == pytest.approx(0)
    assert means["time_to_collision"] == pytest.approx(
        sum((gap / 2 - 0.4) / 2 for gap in range(2, 7)) / 6 + 0.1 / 6
    )
    assert result["score"] == pytest.approx(
        100 - sum(each["points_lost"] for each in result["features"].values())
    )


def test_a_run_on_a_torus_scores_like_its_scene():
    words = ("contexts", "--variant", "F90-sparse", "--set", "simulation.duration=20")
    crowdtide("run", *words, "--out", "run")
    assert result_of("score", "run")["score"] == pytest.approx(result_of("score", *words)["score"], abs=3)


def test_tuning_repeats_and_writes_a_map_that_a_scene_takes():
    words = ("tune", "--context", "F90-medium", "--policy", "power-law", "--policy", "moussaid", *QUICK)
    tuned = result_of(*words, "--out", "map.toml")["F90-medium"]
    assert result_of(*words, "--threads", 1)["F90-medium"] == tuned
    text = Path("map.toml").read_text(encoding="utf-8")
    first = tomllib.loads(text)["model"]["adaptive"]["contexts"]["F90-medium"]["first"]
    assert first == {"steering": tuned["best"], **tuned["policies"][tuned["best"]]["parameters"]}

    floor = 'levels.ground = { toric = true, walkable = "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0))" }\n'
    crowd = 'crowds.one = { positions = [[1, 1]], direction = 0, steering = "adaptive" }\n'
    Path("scene.toml").write_text(floor + crowd + text, encoding="utf-8")
    crowdtide("run", "scene.toml", "--set", "simulation.duration=1", "--out", "run")
    stored = tomllib.loads(query("run", "SELECT scene FROM run")[0][0])["model"]["adaptive"]["contexts"]
    assert len(stored) == 33
    assert stored["F90-medium"]["first"] == first


def test_tuning_mends_a_bad_start():
    words = (
        "tune",
        "--context",
        "BF0-sparse",
        "--policy",
        "pledestrians",
        "--set",
        "model.pledestrians.relaxation_time=8",
    )
    tuned = result_of(*words)["BF0-sparse"]["policies"]["pledestrians"]
    assert tuned["parameters"]["relaxation_time"] < 4


def test_a_branch_can_begin_to_adapt():
    crowdtide("run", "room", "--set", "simulation.duration=6", "--out", "run")
    branch = result_of("resume", "run", "--at", 3, "--set", "model.steering=adaptive", "--out", "branch")
    assert branch["state_hash"] != result_of("resume", "run")["state_hash"]
    assert result_of("score", "branch")["progress"] > 0


@pytest.mark.parametrize(
    ("setting", "valid"),
    [
        ("model.steering=rov", [*NINE, "adaptive"]),
        ("crowds.a.steering=magic", NINE),
        ("model.ttca.gain=3", NINE),
        ("model.rvo.cauton=3", ["caution", "samples", "range", "neighbours", "relaxation_time"]),
        ("model.adaptive.contexts.F91-dense.first.steering=rvo", ["F90-dense", "FN-sparse"]),
        ("model.adaptive.contexts.F90-dense.first.steering=hard-discs", NINE),
        (
            "model.adaptive.contexts.F90-dense.first={ steering = 'paris', sight = 3 }",
            ["caution", "time_horizon"],
        ),
    ],
)
def test_an_unknown_policy_or_parameter_gets_the_valid_ones(setting, valid):
    message = refusal_of("run", "contexts", "--set", setting)
    assert all(name in message for name in valid), message


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("crowds.a.direction=false", "no routes on a toric floor"),
        ("crowds.a.direction=north", "degrees"),
        ("model.orca.range=8", "5 m at most"),
        ("gates.door.line=LINESTRING (1 1, 2 2)", "cannot have these"),
        ("levels.torus.walkable=POLYGON ((0 0, 10.5 0, 10.5 10, 0 10, 0 0))", "whole metres"),
    ],
)
def test_what_a_torus_cannot_have_is_refused(setting, message):
    assert message in refusal_of("run", "contexts", "--set", setting)
