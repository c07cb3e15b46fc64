"""Turns off one rule of the default model at a time, and prints what `validate` then finds, as a table."""

import argparse
from pathlib import Path
from typing import Any

from common.program import BUILD
from common.validate import validate

TESTS = ("lab-[cbes]*", "expected-slow-gate", "expected-two-way-*", "rimea-15")
RULES = {
    "Nothing": (),
    "The law of headway": ("densesense.time_gap=0",),
    "The standstill gap": ("headway.standstill_gap=0",),
    "Distance to the side when standing": ("headway.walking_speed=0.01",),
    "Keeping off walls": ("headway.wall_shyness=0",),
    "Anticipation": ("headway.anticipation=0",),
    "Stepping round a leader": ("headway.overtaking=0",),
    "Closing up where paths converge": ("headway.closing_gain=0",),
    "Accepting compression": ("headway.compression=0",),
    "Leaning": ("body.push=0",),
    "Squeezing past": ("passing.squeeze=0",),
    "Keeping right": ("passing.keep_right=0",),
    "Avoiding oncoming lanes": ("densesense.avoid_oncoming=0",),
    "Not counting the oncoming": ("densesense.ignore_oncoming=0",),
    "The drift to lower density": ("densesense.spread=0",),
    "The cost of walls": ("routing.wall_cost=0",),
    "The swing round bends": ("routing.swing=0",),
}
COLUMNS = {
    "Corridor speed, m/s": "Corridors: mean error in speed",
    "Corridor flow, %": "Corridors: mean error in flow",
    "Lane order": "Least order of the lanes in any counterflow",
    "Bottleneck flow, %": "Bottlenecks: mean error in flow",
    "Bottleneck density, %": "Bottlenecks: mean error in density",
    "Calm entrance density, %": "Calm entrances: mean error in density",
    "Gate density, %": "Entrances: mean error in density at the gate",
    "Semicircle, /m²": "Densest 4 m², measured as 8.14",
    "Slow gate, /m²": "Greatest density over 4 m², at 20 a minute",
    "Two-way stair, s": "Longest time for 100 up and 100 down",
    "Wide corner": "Its place between the two",
}


def cell(check: dict[str, Any]) -> str:
    text = "never" if check["value"] is None else f"{check['value']:.3g}"
    return text if check["passed"] else f"**{text}**"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=BUILD / "crowdtide")
    parser.add_argument("--seeds", type=int, default=1)
    arguments = parser.parse_args()
    print(f"| Without | {' | '.join(COLUMNS)} |\n{'|---' * (len(COLUMNS) + 1)}|")
    for rule, settings in RULES.items():
        tests = validate(
            arguments.program, TESTS, (f"model.{each}" for each in settings), ("--seeds", arguments.seeds)
        )
        checks = {check["what"]: check for test in tests for check in test["checks"]}
        print(f"| {rule} | {' | '.join(cell(checks[what]) for what in COLUMNS.values())} |", flush=True)


if __name__ == "__main__":
    main()
