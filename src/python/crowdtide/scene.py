"""Scenes, from a file or from Python's own values."""

from pathlib import Path
from typing import Any, Self

import shapely

from crowdtide import _core
from crowdtide.program import PathLike, find_scene
from crowdtide.values import Settings, assignments, document, index_of


class Scene:
    """A checked scene, which never changes. A faulty one raises InputError with every fault."""

    def __init__(self, core: _core.Scene) -> None:
        """Use `load`, `parse` or `build`."""
        self._core = core

    @classmethod
    def load(
        cls, scene: PathLike, *, variant: str = "", settings: Settings | None = None, seed: int | None = None
    ) -> Self:
        """Reads a file, or a shipped scene by its name. `settings` apply after the variant."""
        return cls(_core.load_scene(find_scene(scene), variant, assignments(settings), seed))

    @classmethod
    def parse(cls, text: str, *, name: str = "scene") -> Self:
        """Reads TOML. The files that it names are found from the working folder."""
        return cls(_core.parse_scene(text, Path.cwd() / f"{name}.toml", "", [], None))

    @classmethod
    def build(cls, name: str = "scene", **tables: Any) -> Self:
        """Takes the tables of a scene file as dictionaries, with Shapely's shapes wherever WKT may stand."""
        return cls.parse(document(tables), name=name)

    def amend(self, settings: Settings | None = None, *, variant: str = "", seed: int | None = None) -> Self:
        """The same with more settings, or with another variant in place of its own."""
        return type(self)(_core.amend_scene(self._core, variant, assignments(settings), seed))

    def floor(self, level: str | None = None) -> shapely.Geometry:
        """Where people can walk on one level, or on all of them joined."""
        index = None if level is None else index_of(level, self.levels, "level")
        return shapely.from_wkt(self._core.floor(index))

    @property
    def text(self) -> str:
        """A scene file that needs no other, with the variant applied and every default of the model."""
        return self._core.text

    @property
    def name(self) -> str:
        return self._core.name

    @property
    def seed(self) -> int:
        return self._core.seed

    @property
    def duration(self) -> float:
        """Seconds."""
        return self._core.duration

    @property
    def time_step(self) -> float:
        """Seconds."""
        return self._core.time_step

    @property
    def origin(self) -> tuple[float, float]:
        """The point from which positions on the device are measured."""
        x, y = self._core.origin
        return x, y

    @property
    def levels(self) -> list[str]:
        """The floors, and then the stairs."""
        return self._core.levels

    @property
    def crowds(self) -> list[str]:
        return self._core.crowds

    @property
    def groups(self) -> list[str]:
        return self._core.groups

    @property
    def exits(self) -> list[str]:
        return self._core.exits

    @property
    def gates(self) -> list[str]:
        return self._core.gates

    @property
    def waypoints(self) -> list[str]:
        return self._core.waypoints

    @property
    def variants(self) -> list[str]:
        return self._core.variants()

    @property
    def warnings(self) -> list[str]:
        return self._core.warnings

    def __repr__(self) -> str:
        return f"<Scene {self.name}: {len(self.crowds)} crowds, {len(self.exits)} exits, {self.duration:g} s>"
