"""Run files, as data frames and as PedPy's objects."""

import json
import math
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from crowdtide import _core
from crowdtide._core import InputError
from crowdtide.program import PathLike, call
from crowdtide.scene import Scene
from crowdtide.values import index_of

# These take long to load, and PedPy is optional.
if TYPE_CHECKING:
    import pandas as pd
    import pedpy


class Run:
    """A run file, finished or not, as it was when it was opened. Positions are in the scene's coordinates."""

    def __init__(self, file: PathLike) -> None:
        self.file = Path(file).absolute()
        self._reader = _core.RunReader(self.file)
        self.scene = Scene(self._reader.scene())

    @property
    def frame_rate(self) -> float:
        """Frames a second."""
        return self.scene._core.record_rate

    def summary(self) -> dict[str, Any] | None:
        """The keys of `crowdtide run --json`. None if the run did not finish."""
        summary: dict[str, Any] | None = json.loads(self._reader.summary())
        return summary

    def people(self) -> "pd.DataFrame":
        """By id: `crowd`, `radius`, the free `speed`, and the time when they were `due`."""
        import pandas as pd

        people = pd.DataFrame(self._reader.people()).rename_axis("id")
        return people.assign(crowd=pd.Categorical.from_codes(people["crowd"], self.scene.crowds))

    def trajectories(
        self, start: float = 0.0, end: float = math.inf, *, level: str | None = None
    ) -> "pd.DataFrame":
        """A row for each person and frame from `start` to `end` seconds, both included.

        The columns are `id`, `frame`, `time`, `x`, `y`, `z`, `level`, `crowd` and `load`.
        """
        import pandas as pd

        if self._reader.frame_count() == 0:
            raise InputError(f"{self.file}: the run has no trajectories. Run it with a record_rate above 0.")
        times = np.arange(self._reader.frame_count()) / self.frame_rate
        numbers = np.flatnonzero((times >= start - 1e-9) & (times <= end + 1e-9))
        frames = [self._reader.frame(int(number)) for number in numbers]
        nobody = {name: values[:0] for name, values in self._reader.frame(0).items()}
        rows = pd.DataFrame(
            {name: np.concatenate([part[name] for part in (nobody, *frames)]) for name in nobody}
        )
        rows["frame"] = np.repeat(numbers, [len(frame["id"]) for frame in frames]).astype(np.int64)
        if level is not None:
            rows = rows[rows["level"] == index_of(level, self.scene.levels, "level")].reset_index(drop=True)
        rows = rows.assign(
            time=times[rows["frame"]],
            level=pd.Categorical.from_codes(rows["level"], self.scene.levels),
            crowd=self.people()["crowd"].array[rows["id"].to_numpy()],
        )
        return rows[["id", "frame", "time", "x", "y", "z", "level", "crowd", "load"]]

    def measurements(self) -> "pd.DataFrame":
        """By time: the head counts, and the readings of each measurement, as `export` names them."""
        import pandas as pd

        with tempfile.TemporaryDirectory() as folder:
            table = Path(folder) / "measurements.csv"
            call("export", self.file, "--format", "measurements", "--out", table)
            return pd.read_csv(table, index_col="time")

    def pedpy_trajectories(
        self, start: float = 0.0, end: float = math.inf, *, level: str | None = None
    ) -> "pedpy.TrajectoryData":
        """PedPy knows one floor, so name a level if they overlap."""
        import pedpy

        rows = self.trajectories(start, end, level=level)
        return pedpy.TrajectoryData(data=rows[["id", "frame", "x", "y"]], frame_rate=self.frame_rate)

    def pedpy_walkable_area(self, level: str | None = None) -> "pedpy.WalkableArea":
        import pedpy

        return pedpy.WalkableArea(self.scene.floor(level))

    def report(self, out: PathLike, *, force: bool = False) -> None:
        """Writes the page of `crowdtide report`."""
        call("report", self.file, "--out", Path(out).absolute(), *(["--force"] if force else []))
