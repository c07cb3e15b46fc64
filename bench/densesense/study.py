"""Tests the claims of the DenseSense paper (Best, Narang, Curtis and Manocha 2014).

It runs the paper's two models with and without its filter, prints tables, and draws their fundamental
diagrams. Start it through bench/densesense-study, which installs what it needs.
"""

import argparse
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean

import numpy as np
from common.program import BUILD, Words, call, call_json, write_fields
from matplotlib.figure import Figure
from scipy.spatial import KDTree

ROOT = BUILD.parent
EXPERIMENTS = ROOT / "scenes" / "experiments"
MOUTH = Path(__file__).with_name("stadium-mouth.toml")
ONE_WAY = ("070-180-180", "180-300-300", "300-300-300", "180-180-120", "300-300-160", "180-180-070")
TWO_WAY = ("360-050-050", "300-075-075", "360-120-120", "360-160-160", "360-250-250")
SITUATIONS = {
    "One-way": [EXPERIMENTS / f"uo-{name}.toml" for name in ONE_WAY],
    "Two-way": [EXPERIMENTS / f"bot-{name}.toml" for name in TWO_WAY],
    "Stadium mouth": [MOUTH],
}
FRAME_RATE = 16
TOUCHING = 0.4  # Metres between centres.

NO_MANNERS = ("model.passing.squeeze=0", "model.passing.keep_right=0", "model.routing.congestion=0")
PLAIN = (*NO_MANNERS, "model.density_filter=false")
PAPER = ("speed_law=hard-cap", "arc=30", "time_gap=0", "avoid_oncoming=0")
FILTERED = (*NO_MANNERS, *(f"model.densesense.{key}" for key in PAPER))
FORCES = "model.steering=helbing-2000"
FINE = f"simulation.time_step={1 / 992}"  # The nearest to 1 ms that divides a frame.


@dataclass(frozen=True)
class Model:
    name: str
    colour: str
    keys: tuple[str, ...]

    def options(self) -> list[str]:
        return [word for key in self.keys for word in ("--set", key)]


MODELS = (
    Model("Forces, 16 Hz", "#e69f00", (FORCES, *PLAIN)),
    Model("Forces, 992 Hz", "#d55e00", (FORCES, FINE, *PLAIN)),
    Model("Forces, filtered, 16 Hz", "#cc79a7", (FORCES, *FILTERED)),
    Model("ORCA", "#56b4e9", PLAIN),
    Model("ORCA, filtered", "#0072b2", FILTERED),
    Model("Crowdtide's default", "#009e73", ()),
)


@dataclass(frozen=True)
class Outcome:
    density: float
    speed: float
    jerkiness: float
    """Mean |dv/dt|, m/s²."""
    collisions: float
    """The share of person-frames with an overlap above 2 cm."""
    all_arrived: bool


def motion_of(export: Path) -> tuple[float, float]:
    ids, frames, *places = np.loadtxt(export, usecols=range(4), unpack=True)
    points = np.column_stack(places)
    by_person = np.lexsort((frames, ids))
    same = ids[by_person][2:] == ids[by_person][:-2]
    changes = np.linalg.norm(np.diff(points[by_person], 2, axis=0), axis=1)[same] * FRAME_RATE**2
    # Frames are a metre apart along a third axis, so one search serves them all.
    events = np.column_stack((points, frames))
    nearest = KDTree(events).query(events, k=[2], distance_upper_bound=TOUCHING)[0]
    return float(changes.mean()), float((nearest < TOUCHING - 0.02).mean())


def simulate(program: Path, model: Model, scene: Path) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        run, export = Path(folder) / "run", Path(folder) / "run.txt"
        timing = ["--set", f"simulation.record_rate={FRAME_RATE}", "--set", "simulation.duration=180"]
        words = [*model.options(), *timing, "--threads", "1"]
        people = call_json([program, "run", scene, *words, "--out", run])["people"]
        area = call_json([program, "measure", run])["areas"]["area"]
        call([program, "export", run, "--format", "pedpy", "--out", export])
        all_arrived = people["left"] == people["requested"]
        return Outcome(area["voronoi_density"], area["voronoi_speed"], *motion_of(export), all_arrived)


def measured(situation: str) -> tuple[list[float], list[float]]:
    """Densities and speeds of all the runs of that kind, by density. The mouth is given the one-way ones."""
    kind = "two-way" if situation == "Two-way" else "one-way"
    runs = [
        tomllib.loads(file.read_text(encoding="utf-8"))["reference"] for file in EXPERIMENTS.glob("*.toml")
    ]
    points = sorted((run["density"], run["speed"]) for run in runs if run["kind"] == kind)
    return [density for density, _ in points], [speed for _, speed in points]


def errors(scenes: list[Path], outcomes: list[Outcome]) -> str:
    if scenes == [MOUTH]:
        return f"{outcomes[0].speed:.2f} m/s at {outcomes[0].density:.1f} /m²"
    speeds = [tomllib.loads(scene.read_text(encoding="utf-8"))["reference"]["speed"] for scene in scenes]
    return f"{fmean(abs(outcome.speed - speed) for outcome, speed in zip(outcomes, speeds, strict=True)):.2f}"


Study = dict[Model, dict[str, list[Outcome]]]


def print_table(study: Study) -> None:
    print("| Model | One-way: speed error, m/s | Two-way | Stadium mouth ", end="")
    print("| Mean acceleration, m/s² | Collisions, % | Runs not finished |\n|---|---|---|---|---|---|---|")
    for model, situations in study.items():
        runs = [outcome for outcomes in situations.values() for outcome in outcomes]
        cells = [errors(SITUATIONS[name], outcomes) for name, outcomes in situations.items()]
        cells.append(f"{fmean(run.jerkiness for run in runs):.2f}")
        cells.append(f"{100 * fmean(run.collisions for run in runs):.1f}")
        cells.append(f"{sum(not run.all_arrived for run in runs)} of {len(runs)}")
        print(f"| {model.name} | {' | '.join(cells)} |")


def draw(study: Study, file: Path) -> None:
    figure = Figure(figsize=(11, 4), layout="constrained")
    for axes, name in zip(figure.subplots(1, len(SITUATIONS), sharey=True), SITUATIONS, strict=True):
        axes.plot(*measured(name), "x", color="black", label="Measured in corridors")
        for model, situations in study.items():
            densities, speeds = zip(*((run.density, run.speed) for run in situations[name]), strict=True)
            axes.plot(densities, speeds, "o", color=model.colour, label=model.name)
        axes.set(title=name, xlabel="Density, /m²", xlim=(0, None), ylim=(0, 1.8))
    figure.axes[0].set_ylabel("Speed, m/s")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right center", frameon=False)
    figure.savefig(file, dpi=100)


def print_costs(program: Path) -> None:
    def seconds(scene: Path, keys: tuple[str, ...]) -> float:
        command: Words = [program, "run", scene, *Model("", "", keys).options(), "--threads", "1"]
        return min(float(call_json(command)["wall_seconds"]) for _ in range(3))

    print("\n| Time with the filter over time without | Free flow | Jam |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        fields = write_fields(program, 10000, Path(folder)).values()
        for name, keys in (("Forces", (FORCES,)), ("ORCA", ())):
            ratios = [
                seconds(field, (*keys, *FILTERED)) / seconds(field, (*keys, *PLAIN)) for field in fields
            ]
            print(f"| {name} | {' | '.join(f'{ratio:.2f}' for ratio in ratios)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=BUILD / "crowdtide")
    parser.add_argument("--figure", type=Path, default=ROOT / "docs" / "images" / "densesense.png")
    arguments = parser.parse_args()
    with ThreadPoolExecutor(2) as pool:
        study = {
            model: {
                name: list(pool.map(partial(simulate, arguments.program, model), scenes))
                for name, scenes in SITUATIONS.items()
            }
            for model in MODELS
        }
    print_table(study)
    draw(study, arguments.figure)
    print_costs(arguments.program)


if __name__ == "__main__":
    main()
