"""A hall of 20 m by 10 m in survey coordinates, with a gate across it and an exit at each end."""

import shapely

import crowdtide

X, Y = 500_000, 5_700_000


def box(west, south, east, north):
    return shapely.box(X + west, Y + south, X + east, Y + north)


def hall(**more):
    tables = {
        "simulation": {"duration": 120},
        "levels": {"ground": {"walkable": box(0, 0, 20, 10), "obstacles": [box(9, 4, 10, 6)]}},
        "exits": {"west": {"area": box(0, 0, 1, 10)}, "east": {"area": box(19, 0, 20, 10)}},
        "gates": {"fence": {"line": shapely.LineString([(X + 14, Y), (X + 14, Y + 10)])}},
        "measurements": {"middle": {"line": shapely.LineString([(X + 12, Y), (X + 12, Y + 10)])}},
        "crowds": {"visitors": {"area": box(3, 1, 8, 9), "count": 30, "route": "east"}},
    }
    return crowdtide.Scene.build("hall", **(tables | more))
