"""Crowdtide, a crowd simulator for rehearsing large events.

>>> import crowdtide
>>> with crowdtide.Simulation("gates", out="gates.crowdtide") as simulation:
...     summary = simulation.run()
>>> paths = crowdtide.Run("gates.crowdtide").trajectories()
"""

from crowdtide._core import InputError
from crowdtide._core import version as __version__
from crowdtide.ensemble import compare
from crowdtide.program import shipped_scenes
from crowdtide.run import Run
from crowdtide.scene import Scene
from crowdtide.simulation import DeviceState, Simulation, State

__all__ = [
    "DeviceState",
    "InputError",
    "Run",
    "Scene",
    "Simulation",
    "State",
    "__version__",
    "compare",
    "shipped_scenes",
]
