"""The values of a run, its fields and its report."""

import difflib
import html
import io
import json
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .fields import Fields

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

NONE = -1  # as the solver writes an index that does not apply


@dataclass(frozen=True)
class Result:
    """NumPy scalars; with a sweep or output times, arrays with an entry for each point, and NaN where a point has none."""

    value: Any  # complex for a phasor
    error: Any  # absolute; NaN if none was estimated
    unit: str


class Results(Mapping[str, Result]):
    """The results by name, such as "total.loss". Points run through the output times first, then the last swept parameter."""

    def __init__(self, folder: Path) -> None:
        """Reads all that a job has left in its folder."""
        run = json.loads((folder / "results.json").read_bytes())
        self._points: list[dict[str, Any]] = run["points"]
        self.title: str = run["title"]
        self.converged: bool = run["status"] == "converged"
        self.warnings: list[str] = run["warnings"]
        self.notes: list[str] = run["notes"]
        layout = json.loads((folder / "layout.json").read_bytes())
        self.swept: list[str] = layout["swept"]
        self.subcircuit: str | None = next((file.read_text(encoding="utf-8") for file in folder.glob("*.cir")), None)
        self._has_times = any("time" in point for point in self._points)
        self._units = {name: value["unit"] for point in self._points for name, value in point["values"].items()}
        self._table = (folder / "table.txt").read_text(encoding="utf-8", errors="replace")
        self._report = (folder / "report.html").read_text(encoding="utf-8", errors="replace")
        self._lines = {name: (folder / f"line-{name}.csv").read_bytes() for name in run.get("lines", [])}
        self._fields = {tuple(map(int, file.stem.split("_"))): file.read_bytes() for file in folder.glob("*.fields")}
        self._frames: list[list[int]] = layout["frames"]

    def _over_points(self, values: list[Any]) -> Any:
        array = np.array(values)
        return array if self.swept or self._has_times else array[0]

    def __getitem__(self, name: str) -> Result:
        if name not in self._units:
            near = difflib.get_close_matches(str(name), self._units, 1)
            raise KeyError(f"there is no result '{name}'" + (f"; did you mean '{near[0]}'?" if near else ""))
        entries = [point["values"].get(name, {"value": None, "error": None}) for point in self._points]
        return Result(self._over_points([_number(entry["value"]) for entry in entries]),
                      self._over_points([_number(entry["error"]) for entry in entries]), self._units[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._units)

    def __len__(self) -> int:
        return len(self._units)

    @property
    def parameters(self) -> dict[str, Any]:
        """The value of each, as for a result."""
        return {name: self._over_points([point["parameters"][name] for point in self._points])
                for name in self._points[0]["parameters"]}

    @property
    def time(self) -> NDArray[np.float64] | None:
        """Of each point, in seconds."""
        return np.array([point.get("time", np.nan) for point in self._points]) if self._has_times else None

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each point. A result has the columns NAME and "NAME error", and its unit is in `attrs["units"]`."""
        import pandas
        columns = self.parameters
        if self._has_times:
            columns["time"] = self.time
        columns["converged"] = [point["status"] == "converged" for point in self._points]
        for name, result in self.items():
            columns |= {name: result.value, f"{name} error": result.error}
        table = pandas.DataFrame({name: np.atleast_1d(column) for name, column in columns.items()})
        table.attrs["units"] = dict(self._units)
        return table

    def line(self, name: str) -> "pandas.DataFrame":
        """The fields along one of the case's lines, with their errors: the table of line-NAME.csv."""
        import pandas
        if name not in self._lines:
            raise KeyError(f"there is no line '{name}'; the case has {list(self._lines)}")
        return pandas.read_csv(io.BytesIO(self._lines[name]))

    def fields(self, point: int = -1, mode: int = 1) -> Fields:
        """Those of one point, by its index in the arrays. Decay modes count from 1."""
        sweep_index, instant = self._frames[point]
        for frame in (sweep_index, instant, mode - 1), (sweep_index, instant, NONE if mode == 1 else mode - 1):
            if frame in self._fields:
                return Fields(self._fields[frame])
        raise LookupError("there are no such fields; if that point has results and that mode, solve with fields=True")

    def plot(self, field: str = "B", point: int = -1, axes: "Axes | None" = None) -> "Axes":
        """Short for `fields(point).plot(field, axes)`."""
        return self.fields(point).plot(field, axes)

    def save_report(self, file: str | os.PathLike[str]) -> None:
        Path(file).write_text(self._report, encoding="utf-8")

    def _repr_html_(self) -> str:
        """The report, in a frame that keeps its script and styles apart from the notebook's."""
        return (f'<iframe sandbox="allow-scripts" style="width: 100%; height: 760px; border: 0" '
                f'srcdoc="{html.escape(self._report)}"></iframe>')

    def __repr__(self) -> str:
        return self._table


def _number(entry: list[float] | float | None) -> complex | float:
    return np.nan if entry is None else complex(*entry) if isinstance(entry, list) else float(entry)
