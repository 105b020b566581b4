"""The fields of one solution."""

import json
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._cells import Cells

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Fields:
    """Those of the field files, such as "B", "H", "J" and "loss_density". Lengths are in metres.

    Their values have no error bars, and the tolerance does not hold for them. A probe or a line in the case has both.
    """

    def __init__(self, snapshot: bytes) -> None:
        """Reads what python/job.cpp writes."""
        offset = snapshot.index(b"\n") + 1
        self._head = json.loads(snapshot[:offset])

        def take(kind: type, count: int) -> NDArray[Any]:
            nonlocal offset
            array: NDArray[Any] = np.frombuffer(snapshot, kind, count, offset)
            offset += array.nbytes
            return array

        count = self._head["points"]
        self._cells = Cells(take(np.int64, 4 * self._head["cells"]).reshape(-1, 4), take(np.float64, 2 * count).reshape(-1, 2))
        self._kinds = {field["name"]: field for field in self._head["fields"]}
        self._planes = {name: [take(np.float32, count) if is_stored else np.zeros(count) for is_stored in kind["are_stored"]]
                        for name, kind in self._kinds.items()}
        self.units: dict[str, str] = {name: kind["unit"] for name, kind in self._kinds.items()}

    def _at_lattices(self, field: str) -> NDArray[Any]:
        if field not in self._kinds:
            raise KeyError(f"there is no field '{field}'; the choices are {list(self._kinds)}")
        parts: NDArray[Any] = np.stack(self._planes[field], axis=1).astype(float)
        components: int = self._kinds[field]["components"]
        return np.asarray(parts if parts.shape[1] == components else parts[:, :components] + 1j * parts[:, components:])

    def sample(self, field: str, x: ArrayLike, y: ArrayLike) -> NDArray[Any]:
        """The field at any points, complex for phasors and NaN outside the mesh.

        `x` and `y` are broadcast together. A vector has a last axis of three, whose third entry is across the plane.
        """
        values = self._at_lattices(field)
        targets = np.stack(np.broadcast_arrays(x, y), axis=-1).astype(float)
        sampled = self._cells.interpolate(values, *self._cells.locate(targets.reshape(-1, 2)))
        return sampled.reshape(targets.shape[:-1] + (values.shape[1:] if values.shape[1] > 1 else ()))

    def plot(self, field: str = "B", axes: "Axes | None" = None) -> "Axes":
        """Draws the magnitude of a field with matplotlib, with its colour bar, the regions' edges and any field lines."""
        from . import _plotting
        values = self._at_lattices(field)
        lines = self._head.get("lines")
        contours = None
        if lines and lines["map"] == field and lines["span"] > 0:
            potential = self._at_lattices(lines["potential"])[:, lines["component"]]
            contours = _plotting.Contours((potential * np.exp(1j * lines["phase"])).real, lines["span"])
        return _plotting.draw_map(self._cells, values, self._kinds[field]["top"], f"|{field}| ({self.units[field]})",
                                  self._head["view"], contours, axes)
