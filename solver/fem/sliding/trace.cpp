#include "fem/sliding/trace.h"

#include <map>

#include "fem/spaces/side_curve.h"

namespace eddy2d {
namespace {

/// Makes the angles run on from the end of the widest gap, so that a sector is in one piece.
void unwind(std::vector<Trace::Segment>& segments) {
  std::size_t first = 0;
  double widest = segments.front().ends[0] + 2 * pi - segments.back().ends[1];
  for (std::size_t i = 1; i < segments.size(); ++i) {
    const double gap = segments[i].ends[0] - segments[i - 1].ends[1];
    if (gap > widest) std::tie(widest, first) = std::pair{gap, i};
  }
  for (std::size_t i = 0; i < first; ++i) {
    for (double& end : segments[i].ends) end += 2 * pi;
  }
  std::rotate(segments.begin(), segments.begin() + static_cast<long>(first), segments.end());
}

}  // namespace

Trace::Trace(const Space& space, const Track& track, const std::vector<int>& coarse_edges) {
  const CoarseMesh& mesh = *space.grid().coarse;
  const SideCurve curve(space.grid(), coarse_edges);
  std::map<int, int> column_of;
  for (const auto& [index, side] : curve.sides()) {
    const Cell& cell = space.grid().cells[index];
    std::vector<PlacedNode> placed = space.nodes_on_side(index, side);
    if (track.advance(placed.front().position, placed.back().position) < 0) std::ranges::reverse(placed);
    Segment& segment = segments.emplace_back();
    const double start = track.along(placed.front().position);
    segment.ends = {start, start + track.advance(placed.front().position, placed.back().position)};
    for (int k = 0; k < count_of(mesh.movement->freedoms()); ++k) {
      for (const int end : {0, 1}) {
        const Vec2 reference =
            cell.in_coarse_cell((end == 0 ? placed.front() : placed.back()).reference).position;
        segment.weights[end][k] = mesh.movement->weight(mesh, k, {cell.coarse_cell, reference}).value;
      }
    }
    for (const PlacedNode& node : placed) {
      const auto [found, is_new] = column_of.try_emplace(node.node, count_of(nodes));
      if (is_new) nodes.push_back(node.node);
      segment.columns.push_back(found->second);
    }
  }
  std::ranges::sort(segments, {}, [](const Segment& segment) { return segment.ends[0]; });
  if (track.turns()) unwind(segments);
}

std::vector<int> freedoms_between(const Trace& rigid, const Trace& partner) {
  /// Weights are of size 1, and interpolating one that is zero along an edge leaves rounding.
  constexpr double least_weight = 1e-12;
  std::vector<int> freedoms;
  for (int k = 0; k < most_travels; ++k) {
    const auto differs = [&](const Trace::Segment& segment) {
      return std::abs(segment.weights[1][k] - rigid.segments.front().weights[0][k]) > least_weight;
    };
    if (std::ranges::any_of(partner.segments, differs)) freedoms.push_back(k);
  }
  return freedoms;
}

}  // namespace eddy2d
