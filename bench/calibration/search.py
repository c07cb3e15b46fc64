"""Fits the default model to the laboratory experiments that are not held out.

One seed of every experiment takes seconds and is noisy, so CMA-ES does not see the runs themselves. Each
round runs a sample of settings round the best so far, fits a linear response of every figure to all samples
yet, and lets CMA-ES minimise the loss of that response within reach of the sample. The search starts from
the defaults.
"""

import argparse
import os
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple, TypeAlias

import cma
import numpy as np
from common.program import BUILD
from numpy.typing import NDArray

from calibration.targets import Figure, loss, mean_errors, observe, shortfall

Floats: TypeAlias = NDArray[np.float64]


class Key(NamedTuple):
    name: str
    start: float
    deviation: float
    least: float
    most: float


KEYS = [
    Key(name, *values)
    for name, values in tomllib.loads(Path(__file__).with_name("keys.toml").read_text()).items()
]
START, DEVIATION, LEAST, MOST = np.array([key[1:] for key in KEYS], dtype=float).T
REACH = 2.0
"""Deviations by which one round may move a key."""
CENTRE_SEEDS = 6


def settings_of(values: Floats) -> list[str]:
    return [f"model.{key.name}={value:.3g}" for key, value in zip(KEYS, values, strict=True)]


def fit_response(offsets: Floats, figures: Floats) -> Floats:
    """Robust ridge regression. Returns the intercepts, then a row of slopes for each key."""
    design = np.column_stack([np.ones(len(offsets)), offsets])
    ridge = np.diag([0.0] + [3.0] * len(KEYS))
    nearness = np.exp(-0.75 * np.maximum((offsets**2).mean(axis=1) - 1, 0))
    columns = []
    for column in figures.T:
        known = nearness * np.isfinite(column)
        values, weights = np.nan_to_num(column), known
        for _ in range(3):
            weighted = design.T * weights
            coefficients = np.linalg.solve(weighted @ design + ridge, weighted @ values)
            residuals = np.abs(values - design @ coefficients) + 1e-9
            weights = known * np.minimum(1, 2 * np.median(residuals) / residuals)
        columns.append(coefficients)
    return np.array(columns).T


def best_step(centre: Floats, names: list[Figure], response: Floats) -> Floats:
    """In deviations. A small cost on its length keeps the keys that hardly matter where they are."""

    def predicted_loss(step: Floats) -> float:
        figures = dict(zip(names, (response[0] + step @ response[1:]).tolist(), strict=True))
        return loss(figures) + 0.025 * float(step @ step)

    lower = np.maximum((LEAST - centre) / DEVIATION, -REACH) - 1e-9
    upper = np.minimum((MOST - centre) / DEVIATION, REACH) + 1e-9
    options = {"bounds": [lower, upper], "maxfevals": 4000, "seed": 1, "verbose": -9, "verb_log": 0}
    step: Floats = cma.fmin2(predicted_loss, np.zeros(len(KEYS)), 0.5, options)[0]
    return step


def describe(centre: Floats, figures: dict[Figure, float]) -> None:
    print(f"Loss {loss(figures):.2f} at: {' '.join(settings_of(centre))}")
    print(
        "  "
        + ", ".join(f"{group} {what} {error:.3f}" for (group, what), error in mean_errors(figures).items())
    )
    for figure, value in figures.items():
        if shortfall(figure, value) > 0:
            print(f"  Near or beyond its gate: {figure.group}, {figure.quantity} {figure.run}: {value:.3g}")
    print(flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=BUILD / "crowdtide")
    parser.add_argument("--rounds", type=int, default=4)
    parser.add_argument("--pairs", type=int, default=40, help="pairs of opposite samples in a round")
    arguments = parser.parse_args()

    def run(points: list[Floats], seeds: list[int]) -> list[dict[Figure, float]]:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(observe, [arguments.program] * len(seeds), map(settings_of, points), seeds))

    random = np.random.default_rng(1)
    centre, points, observed = START, [], []
    for number in range(arguments.rounds + 1):
        # `validate` itself uses the seeds up to 30, so the fit avoids them.
        here = run([centre] * CENTRE_SEEDS, list(range(101, 101 + CENTRE_SEEDS)))
        names = list(here[0])
        means = np.nanmean([list(figures.values()) for figures in here], axis=0)
        describe(centre, dict(zip(names, means.tolist(), strict=True)))
        if number == arguments.rounds:
            break
        offsets = random.standard_normal((arguments.pairs, len(KEYS))).clip(-REACH, REACH)
        sample = list(np.clip(centre + DEVIATION * np.vstack([offsets, -offsets]), LEAST, MOST))
        points += sample
        observed += run(sample, 2 * random.integers(1000, 100_000, arguments.pairs).tolist())
        response = fit_response(
            (np.array(points) - centre) / DEVIATION,
            np.array([list(figures.values()) for figures in observed]),
        )
        # The runs at the centre say more about the intercepts than the sample does.
        response[0] = 0.7 * means + 0.3 * response[0]
        centre = np.clip(centre + DEVIATION * best_step(centre, names, response), LEAST, MOST)


if __name__ == "__main__":
    main()
