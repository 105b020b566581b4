#include "formulations/normal_field/pools.h"

#include <fmt/core.h>

#include <map>

#include "base/disjoint_sets.h"

namespace eddy2d {
namespace {

/// Works on sets of coarse vertices that must have the same field.
class PoolFinder {
 public:
  explicit PoolFinder(const Model& model)
      : model_(model), mesh_(model.mesh()), sets_(count_of(mesh_.vertices)) {
    for (int cell = 0; cell < count_of(mesh_.cells); ++cell) {
      if (model.region(cell).material.conducts()) continue;
      const auto& vertices = mesh_.cells[cell].vertices;
      for (int i = 1; i < mesh_.cells[cell].corners(); ++i) sets_.join(vertices[0], vertices[i]);
    }
    for (int edge = 0; edge < count_of(mesh_.edges); ++edge) {
      if (is_bare(edge)) sets_.join(mesh_.edges[edge].vertices[0], mesh_.edges[edge].vertices[1]);
    }
    for (int edge = 0; edge < count_of(mesh_.edges); ++edge) {
      if (!model.is(edge, BoundaryType::field)) continue;
      for (const int vertex : mesh_.edges[edge].vertices) {
        largest_field_ = std::max(largest_field_,
                                  std::abs(field_at({model.boundary_index(edge), mesh_.vertices[vertex]})));
      }
    }
    for (int edge = 0; edge < count_of(mesh_.edges); ++edge) {
      if (!model.is(edge, BoundaryType::field)) continue;
      for (const int vertex : mesh_.edges[edge].vertices)
        touch(vertex, {model.boundary_index(edge), mesh_.vertices[vertex]});
    }
  }

  [[nodiscard]] bool is_bare(int edge) const {
    return mesh_.edges[edge].is_outer() && model_.boundary(edge) == nullptr;
  }

  /// Gives one field to the bare edges that face a void. Returns a vertex that has that field, or none.
  int flood(const std::vector<int>& edges, bool is_outside) {
    std::vector<Contact> contacts;
    std::vector<int> adrift;
    for (const int edge : edges) {
      const int vertex = mesh_.edges[edge].vertices[0];
      if (has_contact(vertex)) {
        contacts.push_back(contacts_[sets_.find(vertex)]);
      } else {
        adrift.push_back(vertex);
      }
    }
    // The sources outside are the user's business, unless some edge has to take its field from them.
    if (adrift.empty()) {
      const auto is_same = [&](const Contact& contact) { return agree(contact, contacts.front()); };
      const bool is_uniform = !is_outside && std::all_of(contacts.begin(), contacts.end(), is_same);
      return is_uniform ? mesh_.edges[edges.front()].vertices[0] : none;
    }
    for (const int vertex : adrift) sets_.join(vertex, adrift.front());
    for (const Contact& contact : contacts) touch(adrift.front(), contact);
    return adrift.front();
  }

  bool has_contact(int vertex) { return contacts_.contains(sets_.find(vertex)); }

  int pool_at(int vertex, std::vector<Pool>& pools) {
    const int set = sets_.find(vertex);
    const auto [found, is_new] = pool_of_set_.try_emplace(set, count_of(pools));
    if (is_new) pools.push_back(has_contact(set) ? Pool{Pool::Kind::applied, contacts_[set], 0} : Pool());
    return found->second;
  }

 private:
  [[nodiscard]] Complex field_at(const Contact& contact) const {
    return model_.description().boundaries[contact.boundary].strength(contact.position);
  }
  [[nodiscard]] bool agree(const Contact& a, const Contact& b) const {
    return std::abs(field_at(a) - field_at(b)) <= 1e-10 * largest_field_;
  }

  void touch(int vertex, const Contact& contact) {
    const Contact& earlier = contacts_.try_emplace(sets_.find(vertex), contact).first->second;
    if (agree(earlier, contact)) return;
    const std::vector<Boundary>& boundaries = model_.description().boundaries;
    throw InputError(
        boundaries[contact.boundary].where,
        fmt::format(
            "the field of '{}' at {} differs from that of '{}' at {}, but no current can pass between "
            "these points: they meet, or an insulator or an edge with no entry joins them",
            boundaries[contact.boundary].name, position_text(contact.position),
            boundaries[earlier.boundary].name, position_text(earlier.position)));
  }

  const Model& model_;
  const CoarseMesh& mesh_;
  DisjointSets sets_;
  double largest_field_ = 0;
  std::map<int, Contact> contacts_;
  std::map<int, int> pool_of_set_;
};

}  // namespace

Pools::Pools(const Model& model, const Voids& voids) {
  const CoarseMesh& mesh = model.mesh();
  PoolFinder finder(model);
  std::vector<std::vector<int>> hole_edges(voids.hole_areas().size());
  std::vector<int> outside_edges;
  for (const Shore& shore : voids.shores()) {
    for (const int edge : shore.edges) {
      if (!shore.is_closed() && !finder.has_contact(mesh.edges[edge].vertices[0])) {
        throw InputError(
            model.problem().where,
            fmt::format("the field on {} is not determined: the unmeshed space there lies between parallel "
                        "edges and has no known area; mesh it, or give the edge a boundary entry",
                        model.describe_edges(shore.edges)));
      }
      (shore.hole == none ? outside_edges : hole_edges[shore.hole]).push_back(edge);
    }
  }
  std::vector<int> hole_vertices;
  hole_vertices.reserve(hole_edges.size());
  for (const std::vector<int>& edges : hole_edges) hole_vertices.push_back(finder.flood(edges, false));
  const int outside_vertex = finder.flood(outside_edges, true);

  for (int hole = 0; hole < count_of(hole_vertices); ++hole) {
    of_hole.push_back(hole_vertices[hole] == none ? none : finder.pool_at(hole_vertices[hole], list));
    if (of_hole.back() != none) list[of_hole.back()].unmeshed_area += voids.hole_areas()[hole];
  }
  if (outside_vertex != none && !finder.has_contact(outside_vertex)) {
    const int outside = finder.pool_at(outside_vertex, list);
    list[outside].kind = Pool::Kind::unbounded;
  }
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    of_cell.push_back(
        model.region(cell).material.conducts() ? none : finder.pool_at(mesh.cells[cell].vertices[0], list));
  }
  for (int edge = 0; edge < count_of(mesh.edges); ++edge) {
    of_edge.push_back(finder.is_bare(edge) ? finder.pool_at(mesh.edges[edge].vertices[0], list) : none);
  }
}

}  // namespace eddy2d
