"""Curved cells of high order, each given by its values on an even lattice: finds points in them, and interpolates."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Indices = NDArray[np.int64]

# A lattice only approximates a curved edge, so a point may lie this far outside the reference cell.
EDGE_SLACK = 1e-3
# A curved cell bulges out of the box round its lattice by less than this share of the box's size.
BULGE = 0.05
NEWTON_STEPS = 12
DIFFERENCE_STEP = 1e-7
# Bounds the memory for the pairs of points and cells.
POINTS_AT_ONCE = 5000


@dataclass(frozen=True)
class Lattice:
    """The reference cell of some cells that are alike."""

    is_triangle: bool
    order: int

    @cached_property
    def steps(self) -> Indices:
        """(i, j) of each point, with i running fastest."""
        return np.array([(i, j) for j in range(self.order + 1) for i in range(self.order + 1 - j * self.is_triangle)])

    def _polynomials(self, places: Reals) -> Reals:
        chebyshev: Any = np.polynomial.chebyshev.chebvander
        along, across = (chebyshev(2 * places[:, axis] - 1, self.order) for axis in (0, 1))
        return np.asarray(along[:, self.steps[:, 0]] * across[:, self.steps[:, 1]])

    @cached_property
    def _to_weights(self) -> Reals:
        return np.linalg.inv(self._polynomials(self.steps / self.order))

    def weights(self, places: Reals) -> Reals:
        """Of each lattice point, at each place."""
        return self._polynomials(places) @ self._to_weights

    def outside(self, places: Reals) -> Reals:
        """How far each place is outside the cell; negative inside."""
        beyond = places.sum(axis=1) if self.is_triangle else places.max(axis=1)
        return np.asarray(np.maximum(-places.min(axis=1), beyond - 1))

    def triangles(self) -> Indices:
        index = {(i, j): n for n, (i, j) in enumerate(self.steps.tolist())}
        halves = [half for i, j in index for half in (((i, j), (i + 1, j), (i, j + 1)), ((i + 1, j), (i + 1, j + 1), (i, j + 1)))]
        return np.array([[index[corner] for corner in half] for half in halves if all(corner in index for corner in half)])

    def corners(self) -> Reals:
        return np.array([(0., 0.), (1., 0.), (0., 1.)] if self.is_triangle else [(0., 0.), (1., 0.), (1., 1.), (0., 1.)])

    def mapped(self, nodes: Reals, places: Reals) -> Reals:
        """The image of one place in each cell, whose lattice is a row of `nodes`."""
        return np.asarray(np.einsum("pn,pnd->pd", self.weights(places), nodes))

    def inverted(self, nodes: Reals, targets: Reals) -> tuple[Reals, Reals]:
        """The place of one target in each cell, by Newton's method, and how far that is outside."""
        nodes = nodes - targets[:, None, :]
        centre = self.corners().mean(axis=0)
        # Not at a corner, where the map of a cusp has no inverse.
        places = 0.9 * self.steps[np.square(nodes).sum(axis=2).argmin(axis=1)] / self.order + 0.1 * centre
        change = np.full(len(places), np.inf)
        for _ in range(NEWTON_STEPS):
            moving = np.flatnonzero(change > DIFFERENCE_STEP)
            if not len(moving):
                break
            own, start = nodes[moving], places[moving]
            x, y = self.mapped(own, start).T
            (x_xi, y_xi), (x_eta, y_eta) = ((self.mapped(own, start + step).T - (x, y)) / DIFFERENCE_STEP
                                            for step in DIFFERENCE_STEP * np.eye(2))
            with np.errstate(divide="ignore", invalid="ignore"):
                step = np.nan_to_num(np.stack([x * y_eta - y * x_eta, y * x_xi - x * y_xi], axis=1)
                                     / (x_xi * y_eta - y_xi * x_eta)[:, None], nan=1)
            # A polynomial soon folds outside its cell.
            places[moving] = np.clip(start - step, -0.1, 1.1)
            change[moving] = np.abs(places[moving] - start).max(axis=1)
        return places, np.where(change < EDGE_SLACK, self.outside(places), np.inf)


class Cells:
    def __init__(self, table: Indices, points: Reals) -> None:
        """A row of `table` has a cell's number of corners, its order, its region and its first point."""
        self.points = points
        self.regions = table[:, 2]
        self._first_points = table[:, 3]
        kinds, self._kinds = np.unique(table[:, :2], axis=0, return_inverse=True)
        self._lattices = [Lattice(corners == 3, order) for corners, order in kinds.tolist()]
        low, high = np.minimum.reduceat(points, self._first_points), np.maximum.reduceat(points, self._first_points)
        margin = BULGE * (high - low).max(axis=1, keepdims=True)
        self._low, self._high = low - margin, high + margin

    def by_lattice(self, cells: Indices) -> list[tuple[Lattice, Indices, Indices]]:
        """Each lattice, where its cells are among `cells`, and a row of their points for each."""
        groups = [(lattice, np.flatnonzero(self._kinds[cells] == kind)) for kind, lattice in enumerate(self._lattices)]
        return [(lattice, at, self._first_points[cells[at], None] + np.arange(len(lattice.steps)))
                for lattice, at in groups if len(at)]

    def locate(self, targets: Reals) -> tuple[Indices, Reals]:
        """The cell that holds each target, or -1, and the place in it."""
        cells, places = np.full(len(targets), -1), np.zeros_like(targets)
        by_x = np.argsort(targets[:, 0])
        for start in range(0, len(targets), POINTS_AT_ONCE):
            some = by_x[start:start + POINTS_AT_ONCE]
            cells[some], places[some] = self._locate_sorted(targets[some])
        return cells, places

    def _locate_sorted(self, targets: Reals) -> tuple[Indices, Reals]:
        first, end = np.searchsorted(targets[:, 0], self._low[:, 0]), np.searchsorted(targets[:, 0], self._high[:, 0], "right")
        counts = end - first
        cells = np.repeat(np.arange(len(counts)), counts)
        paired = np.arange(len(cells)) + np.repeat(first - (np.cumsum(counts) - counts), counts)
        in_box = (self._low[cells, 1] <= targets[paired, 1]) & (targets[paired, 1] <= self._high[cells, 1])
        cells, paired = cells[in_box], paired[in_box]
        places, outside = np.zeros((len(cells), 2)), np.zeros(len(cells))
        for lattice, at, points in self.by_lattice(cells):
            places[at], outside[at] = lattice.inverted(self.points[points], targets[paired[at]])
        best_first = np.lexsort((outside, paired))
        best = best_first[np.unique(paired[best_first], return_index=True)[1]]
        best = best[outside[best] <= EDGE_SLACK]
        found, found_places = np.full(len(targets), -1), np.zeros_like(targets)
        found[paired[best]], found_places[paired[best]] = cells[best], places[best]
        return found, found_places

    def interpolate(self, values: NDArray[Any], cells: Indices, places: Reals) -> NDArray[Any]:
        """`values` has a row for each point of the lattices. The result is NaN where there is no cell."""
        result = np.full((len(cells), values.shape[1]), np.nan, dtype=values.dtype)
        inside = np.flatnonzero(cells >= 0)
        for some in np.array_split(inside, 1 + len(inside) // POINTS_AT_ONCE):
            for lattice, at, points in self.by_lattice(cells[some]):
                result[some[at]] = np.einsum("pn,pnc->pc", lattice.weights(places[some[at]]), values[points])
        return result
