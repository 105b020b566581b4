// The nodes are numbered here, not by deal.II's DoFHandler: with a different order in each cell, that asks
// each neighbour for its order, and after one-directional refinement a neighbour need not be an active cell.

#include "fem/space.h"

#include <tuple>

namespace eddy2d {
namespace {

/// Some 100 MB of them.
constexpr std::size_t most_kept_sites = 1'000'000;

Site site_at(const Grid& grid, const Cell& cell, Vec2 reference, Mapped& mapped) {
  const Mapped in_coarse_cell = cell.in_coarse_cell(reference);
  mapped = grid.map(cell.coarse_cell, in_coarse_cell);
  const double determinant = mapped.determinant();
  Site site;
  site.position = mapped.position;
  site.grad_xi = turned_left(mapped.d_eta) / -determinant;
  site.grad_eta = turned_left(mapped.d_xi) / determinant;
  site.coarse_reference = in_coarse_cell.position;
  site.coarse_cell = cell.coarse_cell;
  return site;
}

}  // namespace

void CellNodes::gather(const Complex* global, Vector& local) const {
  local.resize(local_count);
  if (!weights.empty()) local.setZero();
  Complex* const values = local.data();
  for (int i = 0; i < local_count && weights.empty(); ++i) values[i] = global[nodes[i]];
  for (const Weight& w : weights) values[w.local] += w.weight * global[nodes[w.column]];
}

void CellNodes::scatter_add(const Vector& local, Complex* global) const {
  for (int i = 0; i < local_count && weights.empty(); ++i) global[nodes[i]] += local[i];
  for (const Weight& w : weights) global[nodes[w.column]] += w.weight * local[w.local];
}

Eigen::MatrixXd CellNodes::columns_to_nodes(const Eigen::MatrixXd& local) const {
  if (weights.empty()) return local;
  const Eigen::Index further = local.cols() - local_count;
  Eigen::MatrixXd global = Eigen::MatrixXd::Zero(local.rows(), count_of(nodes) + further);
  for (const Weight& w : weights) global.col(w.column) += w.weight * local.col(w.local);
  global.rightCols(further) = local.rightCols(further);
  return global;
}

Space::Space(Grid grid) : grid_(std::move(grid)), edge_order_(grid_.edge_orders()) {
  for (const HangingVertex& vertex : grid_.hanging)
    vertex_node_.push_back(vertex.edge == none ? node_count_++ : none);
  for (const int order : edge_order_) {
    first_edge_node_.push_back(node_count_);
    node_count_ += order - 1;
  }
  cell_nodes_.reserve(grid_.cells.size());
  std::size_t sites = 0;
  for (const Cell& cell : grid_.cells) {
    cell_nodes_.push_back(number_cell(cell));
    sites += element(cell.kind, cell.order).cell_rule.points.size();
  }
  if (sites > most_kept_sites) return;
  std::vector<Patch> patches(grid_.cells.size());
  for (int cell = 0; cell < cell_count(); ++cell) std::ignore = cell_patch(cell, patches[cell]);
  cell_patches_ = std::move(patches);
}

const Patch& Space::cell_patch(int cell, Patch& scratch) const {
  if (!cell_patches_.empty()) return cell_patches_[cell];
  const Cell& owner = grid_.cells[cell];
  const Rule& rule = element(owner.kind, owner.order).cell_rule;
  scratch.cell = cell;
  scratch.basis = rule.basis;
  scratch.is_whole_cell = true;
  scratch.sites.resize(rule.points.size());
  for (std::size_t q = 0; q < rule.points.size(); ++q) {
    Mapped mapped;
    scratch.sites[q] = site_at(grid_, owner, rule.points[q], mapped);
    scratch.sites[q].weight = rule.weights[q] * mapped.determinant();
  }
  return scratch;
}

void Space::add_vertex_shares(int vertex, double weight, std::vector<Share>& shares) const {
  const HangingVertex& hanging = grid_.hanging[vertex];
  if (hanging.edge == none) {
    shares.push_back({vertex_node_[vertex], weight});
  } else {
    add_edge_shares(hanging.edge, hanging.along, weight, shares);
  }
}

void Space::add_edge_shares(int edge, double along, double weight, std::vector<Share>& shares) const {
  const int order = edge_order_[edge];
  const Element& line = element(CellKind::quadrilateral, order);
  const auto add = [&](int i, double share) {
    if (i == 0 || i == order) {
      add_vertex_shares(grid_.edges[edge][i / order], share, shares);
    } else {
      shares.push_back({first_edge_node_[edge] + i - 1, share});
    }
  };
  for (int i = 0; i <= order; ++i) {
    if (std::abs(along - line.line_nodes[i]) < 1e-13) return add(i, weight);
  }
  const std::vector<double> values = line.along_side(along);
  for (int i = 0; i <= order; ++i) add(i, weight * values[i]);
}

CellNodes Space::number_cell(const Cell& cell) {
  const Element& shape = element(cell.kind, cell.order);
  CellNodes numbered;
  numbered.local_count = shape.node_count;
  numbered.nodes.reserve(shape.node_count);
  numbered.weights.reserve(shape.node_count);
  std::vector<Share> shares;
  for (int i = 0; i < cell.corners(); ++i) {
    const Side& side = cell.sides[i];
    for (int k = 0; k < cell.order; ++k) {
      shares.clear();
      add_edge_shares(side.edge, std::lerp(side.from, side.to, shape.line_nodes[k]), 1, shares);
      for (const auto& [node, weight] : shares) {
        const auto column =
            std::find(numbered.nodes.begin(), numbered.nodes.end(), node) - numbered.nodes.begin();
        if (column == count_of(numbered.nodes)) numbered.nodes.push_back(node);
        numbered.weights.push_back({shape.side_nodes[i][k], static_cast<int>(column), weight});
      }
    }
  }
  for (const int local : shape.inner_nodes) {
    numbered.weights.push_back({local, count_of(numbered.nodes), 1});
    numbered.nodes.push_back(node_count_++);
  }
  if (count_of(numbered.weights) > shape.node_count) return numbered;

  CellNodes plain{std::vector<int>(shape.node_count), {}, shape.node_count};
  for (const CellNodes::Weight& w : numbered.weights) plain.nodes[w.local] = numbered.nodes[w.column];
  return plain;
}

std::vector<PlacedNode> Space::nodes_on_side(int cell, int side) const {
  const Cell& owner = grid_.cells[cell];
  const Side& part = owner.sides[side];
  std::vector<PlacedNode> placed;
  for (const double along : element(CellKind::quadrilateral, edge_order_[part.edge]).line_nodes) {
    std::vector<Share> shares;
    add_edge_shares(part.edge, std::lerp(part.from, part.to, along), 1, shares);
    const Vec2 reference = reference_on_side(owner.kind, side, along);
    if (shares.size() == 1)
      placed.push_back({shares.front().node, reference, grid_.map(owner, reference).position});
  }
  return placed;
}

std::vector<PlacedNode> Space::nodes_in_cell(int cell) const {
  const Cell& owner = grid_.cells[cell];
  const Element& shape = element(owner.kind, owner.order);
  const CellNodes& numbered = cell_nodes_[cell];
  std::vector<PlacedNode> placed;
  for (int side = 0; side < owner.corners(); ++side) {
    if (!owner.sides[side].is_whole_edge()) continue;
    for (const PlacedNode& node : nodes_on_side(cell, side)) placed.push_back(node);
  }
  const int first_inner = count_of(numbered.nodes) - count_of(shape.inner_nodes);
  for (int i = 0; i < count_of(shape.inner_nodes); ++i) {
    const int local = shape.inner_nodes[i];
    const Vec2 reference{shape.line_nodes[local % (owner.order + 1)],
                         shape.line_nodes[local / (owner.order + 1)]};
    placed.push_back({numbered.nodes[numbered.weights.empty() ? local : first_inner + i], reference,
                      grid_.map(owner, reference).position});
  }
  return placed;
}

Patch Space::side_patch(int cell, int side) const {
  return side_patch(cell, side, element(grid_.cells[cell].kind, grid_.cells[cell].order).side_rules[side]);
}

Patch Space::side_patch(int cell, int side, const Rule& rule) const {
  const Cell& owner = grid_.cells[cell];
  Patch patch{cell, rule.basis ? rule.basis : element(owner.kind, owner.order).basis_at(rule.points), {}};
  for (std::size_t q = 0; q < rule.points.size(); ++q) {
    Mapped mapped;
    Site& site = patch.sites.emplace_back(site_at(grid_, owner, rule.points[q], mapped));
    const Vec2 tangent =
        mapped.push(reference_corner(owner.kind, side + 1) - reference_corner(owner.kind, side));
    site.weight = rule.weights[q] * length(tangent);
    site.normal = turned_left(tangent) / -length(tangent);
    site.coarse_edge = owner.sides[side].coarse_edge;
  }
  return patch;
}

Patch Space::point_patch(int cell, std::span<const Vec2> references, BasisTable basis) const {
  const Cell& owner = grid_.cells[cell];
  Patch patch{cell, basis ? std::move(basis) : element(owner.kind, owner.order).basis_at(references), {}};
  for (const Vec2 reference : references) {
    Mapped mapped;
    patch.sites.push_back(site_at(grid_, owner, reference, mapped));
  }
  return patch;
}

std::vector<CellSide> Space::sides_where(const std::function<bool(int, int)>& wanted) const {
  std::vector<CellSide> sides;
  for (int index = 0; index < cell_count(); ++index) {
    const Cell& cell = grid_.cells[index];
    for (int side = 0; side < cell.corners(); ++side) {
      const int edge = cell.sides[side].coarse_edge;
      if (edge != none && wanted(edge, cell.coarse_cell)) sides.push_back({index, side});
    }
  }
  return sides;
}

}  // namespace eddy2d
