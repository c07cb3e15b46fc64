"""Python's values as those of a scene file."""

import datetime
import json
import numbers
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from crowdtide._core import InputError

Settings = Mapping[str, Any]
"""Scene keys with their values, such as {"crowds.audience.count": 800}."""


def key_text(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else to_toml(key)


def entries(table: Mapping[str, Any]) -> list[str]:
    return [f"{key_text(key)} = {to_toml(value)}" for key, value in table.items() if value is not None]


def to_toml(value: Any) -> str:
    """One line of TOML. Shapely's shapes become WKT, and NumPy's arrays lists."""
    match value:
        case bool() | str():
            return json.dumps(value, ensure_ascii=False)
        case numbers.Integral():
            return str(int(value))
        case numbers.Real():
            return repr(float(value))
        case datetime.timedelta():
            return to_toml(value.total_seconds())
        case datetime.time():
            return to_toml(value.strftime("%H:%M:%S"))
        case os.PathLike():
            return to_toml(os.fspath(value))
        case Mapping():
            return f"{{ {', '.join(entries(value))} }}"
        case object(wkt=str(text)):
            return to_toml(text)
        case object(tolist=convert):
            return to_toml(convert())
        case Iterable():
            return f"[{', '.join(map(to_toml, value))}]"
    raise TypeError(f"a scene cannot hold {value!r}")


def assignments(settings: Settings | None) -> list[str]:
    return [f"{key}={to_toml(value)}" for key, value in (settings or {}).items()]


def document(tables: Mapping[str, Any]) -> str:
    """A scene file with a line for each thing."""
    plain = {key: value for key, value in tables.items() if not isinstance(value, Mapping)}
    lines = entries({"format": 1} | plain)
    for key, table in tables.items():
        if key not in plain:
            lines += ["", f"[{key_text(key)}]", *entries(table)]
    return "\n".join(lines) + "\n"


def index_of(name: str, names: Sequence[str], kind: str) -> int:
    if name not in names:
        raise InputError(f'no {kind} is called "{name}". The scene has: {", ".join(names) or "none"}.')
    return names.index(name)
