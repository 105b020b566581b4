#include "analyses/solved_fields.h"

namespace eddy2d {

ViewedCell SolvedFields::cell(int index) const {
  const Space& space = discretisation_->space();
  const Cell& cell = space.grid().cells[index];
  const bool is_curved = space.grid().coarse->cells[cell.coarse_cell].shape.degree() > 1;
  ViewedCell viewed{cell.kind,
                    std::max(cell.order, is_curved ? 2 : 1),
                    formulation_.model().group_number(cell.coarse_cell),
                    {}};

  Rule& lattice = lattices_[{cell.kind, cell.order, viewed.order}];
  if (!lattice.basis) {
    for (int j = 0; j <= viewed.order; ++j) {
      for (int i = 0; i <= (cell.kind == CellKind::triangle ? viewed.order - j : viewed.order); ++i) {
        // Just inside, since the map of a cell in a cusp has no inverse at the very tip.
        lattice.points.push_back(
            lerp(Vec2{1.0 * i, 1.0 * j} / viewed.order, reference_centre(cell.kind), 1e-9));
      }
    }
    lattice.basis = element(cell.kind, cell.order).basis_at(lattice.points);
  }
  const Patch patch = space.point_patch(index, lattice.points, lattice.basis);
  std::vector<State> states;
  discretisation_->evaluate(patch, solution_, states);
  for (std::size_t q = 0; q < states.size(); ++q) {
    viewed.lattice.push_back(formulation_.fields(patch.sites[q], states[q]));
    viewed.lattice.back().position = patch.sites[q].position;
  }
  return viewed;
}

}  // namespace eddy2d
