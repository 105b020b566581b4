"""A map of a field, in matplotlib."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.tri import Triangulation
from numpy.typing import NDArray

from ._cells import Cells, Reals

LINE_COUNT = 24
MARGIN = 0.06  # round the device, as a share of its size
POINTS_ON_SIDE = 7
# A cell's neighbour is sought this far beyond the middle of a side, in the reference cell.
REACH = 0.02


@dataclass(frozen=True)
class Contours:
    levels: Reals  # at the points of the lattices
    span: float  # of those in view


def _edges_of_regions(cells: Cells) -> Reals:
    sides, beyond, regions = [], [], []
    for lattice, at, points in cells.by_lattice(np.arange(len(cells.regions))):
        corners = lattice.corners()
        for start, end in zip(corners, np.roll(corners, -1, axis=0)):
            outward = np.array([end[1] - start[1], start[0] - end[0]])
            places = np.vstack([np.linspace(start, end, POINTS_ON_SIDE), (start + end) / 2 + REACH * outward])
            images = lattice.weights(places) @ cells.points[points]
            sides.append(images[:, :-1])
            beyond.append(images[:, -1])
            regions.append(cells.regions[at])
    neighbours = cells.locate(np.concatenate(beyond))[0]
    return np.asarray(np.concatenate(sides)[(neighbours < 0) | (cells.regions[neighbours] != np.concatenate(regions))])


def draw_map(cells: Cells, values: NDArray[Any], top: float, label: str, view: list[float], contours: Contours | None,
             axes: Axes | None) -> Axes:
    axes = axes or pyplot.figure(layout="compressed").add_subplot()
    groups = cells.by_lattice(np.arange(len(cells.regions)))
    corners = [points[:, lattice.triangles()].reshape(-1, 3) for lattice, _, points in groups]
    mesh = Triangulation(*cells.points.T, np.concatenate(corners))
    magnitudes = np.linalg.norm(values, axis=1)
    colours = axes.tripcolor(mesh, magnitudes, shading="gouraud", cmap="YlOrRd", vmin=0, vmax=top or 1, rasterized=True)
    axes.figure.colorbar(colours, ax=axes, label=label, extend="max" if np.nanmax(magnitudes) > 1.01 * top > 0 else "neither")
    if contours:
        spacing = contours.span / LINE_COUNT
        # Far from the device a potential may be much greater, and lines there are not seen.
        middle = np.round(np.median(contours.levels) / spacing)
        levels = spacing * (middle + np.arange(-LINE_COUNT, LINE_COUNT) + 0.5)
        if np.any((contours.levels.min() < levels) & (levels < contours.levels.max())):
            axes.tricontour(mesh, contours.levels, levels, colors="#14233c", linewidths=0.4, linestyles="solid")
    axes.add_collection(LineCollection(_edges_of_regions(cells), colors="black", linewidths=0.7))
    left, bottom, right, upper = view
    margin = MARGIN * max(right - left, upper - bottom)
    axes.set(xlim=(left - margin, right + margin), ylim=(bottom - margin, upper + margin), aspect="equal",
             xlabel="x (m)", ylabel="y (m)")
    return axes
