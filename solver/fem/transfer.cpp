#include "fem/transfer.h"

namespace eddy2d {

Vector transfer(const Space& from, const Vector& u, const Space& to) {
  const Eigen::Index lumped = u.size() - from.node_count();
  Vector result = Vector::Zero(to.node_count() + lumped);
  result.tail(lumped) = u.tail(lumped);
  Vector local;
  for (int index = 0; index < to.cell_count(); ++index) {
    const Cell& cell = to.grid().cells[index];
    const int source =
        from.grid()
            .locate({cell.coarse_cell, cell.in_coarse_cell(reference_centre(cell.kind)).position})
            .cell;
    const Cell& parent = from.grid().cells[source];
    const std::vector<PlacedNode> nodes = to.nodes_in_cell(index);
    std::vector<Vec2> references;
    references.reserve(nodes.size());
    for (const PlacedNode& node : nodes) {
      const Vec2 offset = cell.origin - parent.origin;
      references.push_back({(offset.x + cell.extent.x * node.reference.x) / parent.extent.x,
                            (offset.y + cell.extent.y * node.reference.y) / parent.extent.y});
    }
    from.nodes(source).gather(u.data(), local);
    const Vector values =
        element(parent.kind, parent.order).basis_at(references)->topRows(count_of(nodes)) * local;
    for (int i = 0; i < count_of(nodes); ++i) result[nodes[i].node] = values[i];
  }
  return result;
}

}  // namespace eddy2d
