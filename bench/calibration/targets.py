"""What the calibration observes of a candidate, and the loss that it gives those figures."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from common.validate import validate

EXPERIMENTS = ("lab-corridors", "lab-bottlenecks", "lab-entrances")
GATED = ("lab-semicircle", "rimea-13", "rimea-16", "iso-14")
QUEUES = ("expected-shut-gate", "expected-slow-gate")
SHORT_QUEUE = "crowds.fans.arrivals=[{from=0,to=50,count=170}]"
"""A smaller crowd packs almost as densely at its gate, and costs much less to run."""

MEAN_ERRORS = {
    ("corridor", "speed"): (0.079, 1.5),
    ("corridor", "flow"): (0.043, 1.5),
    ("corridor", "density"): (0.075, 1.0),
    ("bottleneck", "flow"): (0.055, 1.5),
    ("bottleneck", "density"): (0.11, 1.0),
    ("calm", "flow"): (0.08, 0.7),
    ("calm", "density"): (0.12, 0.7),
    ("eager", "flow"): (0.08, 0.7),
    ("eager", "density"): (0.12, 0.7),
    ("calm", "gate_density"): (0.17, 0.4),
}
"""The aim and the weight of each mean error. The aims lie a little inside the gates of `validate`."""
WORST_BOTTLENECK = 0.13
LEAST_LANE_ORDER = 0.75
MARGIN = 0.05
"""The share of its limit by which any other figure should clear its gate."""


class Figure(NamedTuple):
    """Names an error against an experiment, or else a check of a test together with its gate."""

    group: str
    quantity: str
    run: str = ""
    least: float | None = None
    most: float | None = None


def observe(program: Path, settings: Sequence[str], seed: int) -> dict[Figure, float]:
    """Runs one seed of everything that the model is fitted to. The held-out experiments are not run."""
    words = ("--seeds", 1, "--first-seed", seed, "--threads", 1, "--fitted-only")
    figures = {}
    # No scene here has a choice of route, so replanning would only cost time.
    settings = [*settings, "model.routing.congestion=0"]
    for test in validate(program, EXPERIMENTS, settings, words):
        for run in test["experiments"]:
            mood = "eager" if "eager" in run["name"] else "calm"
            group = {"bottleneck": "bottleneck", "entrance": mood}.get(run["kind"], "corridor")
            for quantity, measured in run["measured"].items():
                if (group, quantity) in MEAN_ERRORS and measured is not None:
                    error = run["simulated"][quantity] - measured
                    error /= 1 if quantity == "speed" else measured
                    figures[Figure(group, quantity, run["name"])] = max(-0.6, min(error, 0.6))
            if run["lane_order"] is not None:
                figures[Figure("lanes", "order", run["name"], LEAST_LANE_ORDER)] = run["lane_order"]
    gated = validate(program, GATED, settings, words) + validate(
        program, QUEUES, [*settings, SHORT_QUEUE], words
    )
    for test in gated:
        for check in test["checks"]:
            if (gate := check["gate"]) and gate["least"] != gate["most"] and "rise" not in check["what"]:
                figure = Figure(test["name"], check["what"], "", gate["least"], gate["most"])
                figures[figure] = math.nan if check["value"] is None else check["value"]
    return figures


def mean_errors(figures: Mapping[Figure, float]) -> dict[tuple[str, str], float]:
    errors = defaultdict(list)
    for figure, value in figures.items():
        if (figure.group, figure.quantity) in MEAN_ERRORS:
            # The floor stands for the noise of the seeds, which no fit can remove.
            errors[figure.group, figure.quantity].append(math.hypot(value, 0.01))
    return {key: fmean(values) for key, values in errors.items()}


def shortfall(figure: Figure, value: float) -> float:
    """The share of its limit by which a figure fails to clear its gate with the margin."""
    below = 1 + MARGIN - value / figure.least if figure.least else 0
    above = value / figure.most - 1 + MARGIN if figure.most else 0
    return max(below, above, 0)


def loss(figures: Mapping[Figure, float]) -> float:
    total = 0.0
    for key, error in mean_errors(figures).items():
        aim, weight = MEAN_ERRORS[key]
        total += weight * (0.15 * error / aim + 4 * math.pow(max(error / aim - 0.95, 0), 1.5))
    doors = [abs(value) for figure, value in figures.items() if figure[:2] == ("bottleneck", "flow")]
    total += 8 * max(max(doors) - WORST_BOTTLENECK, 0)
    return total + sum(
        (3 if each.group == "lanes" else 10) * shortfall(each, value) for each, value in figures.items()
    )
