#include "import/dxf/picked_script.h"

#include <fmt/core.h>

#include <set>

#include "base/names.h"
#include "import/drawing/geo_writer.h"
#include "import/plain_text.h"

namespace eddy2d {
namespace {

/// In radians, and as a share of the curvature. Two edges that differ by less go on as one line or circle.
constexpr double same_course = 1e-3;
/// Of the drawing's size. A point that is further from every edge is in another unit, or mistyped.
constexpr double farthest_pick = 0.02;
/// Stands for a pick among the owners of faces.
constexpr int hole = -2;

const std::string& checked_name(const Pick& pick) {
  if (pick.name.empty() || name_for_gmsh(pick.name) != pick.name)
    throw InputError(pick.where,
                     "a name for part of a drawing has up to 100 characters, and no '\"', '\\' or '*'");
  return pick.name;
}

/// For each face, its pick or `hole`.
std::vector<int> owners_of_faces(const DrawnFaces& drawn, const MeshSettings& settings) {
  const std::vector<Pick>& picks = settings.drawing->faces;
  std::vector<int> owners(drawn.faces.list().size(), none);
  const auto name_of = [&](int owner) {
    return owner == hole ? "'mesh.holes'" : "region '" + picks[owner].name + "'";
  };
  const auto claim = [&](Vec2 point, int owner, const Location& where) {
    const int face = drawn.faces.face_at(point);
    const char* hint = drawn.loose_ends.empty() ? "" : "; is there a gap at one of the loose ends?";
    if (face == none)
      throw InputError(where, fmt::format("{} lies in no face of the drawing, in whose unit it is given{}",
                                          point_text(point), hint));
    if (owners[face] != none && owners[face] != owner)
      throw InputError(where, fmt::format("{} of {} lies in a face that {} already has{}", point_text(point),
                                          name_of(owner), name_of(owners[face]), hint));
    owners[face] = owner;
  };
  for (const Vec2 point : settings.drawing->holes) claim(point, hole, settings.where);
  for (int index = 0; index < count_of(picks); ++index) {
    for (const Vec2 point : picks[index].points) claim(point, index, picks[index].where);
  }
  for (int index = 0; index < count_of(picks); ++index) {
    if (!picks[index].points.empty()) continue;
    if (std::ranges::count(owners, none) == 0)
      throw InputError(picks[index].where, "no face is left for the rest");
    std::ranges::replace(owners, none, index);
  }
  if (const auto left = std::ranges::find(owners, none); left != owners.end()) {
    const auto face = static_cast<int>(left - owners.begin());
    const auto others = std::ranges::count(owners, none) - 1;
    throw InputError(settings.where, fmt::format("face {} at {}{} is in no region; add it to an 'at' or to "
                                                 "'mesh.holes', or give a region at = \"rest\"",
                                                 face + 1, point_text(drawn.faces.point_in(face).position),
                                                 others > 0 ? fmt::format(", like {} more,", others) : ""));
  }
  return owners;
}

class EdgePicker {
 public:
  EdgePicker(const Faces& faces, const std::vector<int>& owners)
      : faces_(faces), at_point_(faces.graph().points.size()) {
    for (int edge = 0; edge < faces.edge_count(); ++edge) {
      meshed_sides_.push_back(static_cast<int>(std::ranges::count_if(
          faces.beside(edge), [&](int face) { return face != none && owners[face] != hole; })));
      for (const int end : faces.graph().edges[edge].ends) at_point_[end].push_back(edge);
      for (const double s : {0.0, 0.5, 1.0}) bounds_.include(faces.stroke(edge).at(s));
    }
  }

  [[nodiscard]] bool is_meshed(int edge) const { return meshed_sides_[edge] > 0; }

  /// The nearest edge, and those that continue it.
  [[nodiscard]] std::vector<int> run_at(Vec2 point, const Location& where) const {
    std::pair<double, int> nearest{infinity, none};
    for (int edge = 0; edge < faces_.edge_count(); ++edge) {
      if (is_meshed(edge)) nearest = std::min(nearest, {faces_.stroke(edge).distance(point), edge});
    }
    if (!(nearest.first <= farthest_pick * bounds_.diagonal()))
      throw InputError(
          where, point_text(point) + " lies near no edge of the meshed faces; give it in the drawing's unit");
    std::vector<int> run{nearest.second};
    std::set<int> taken{nearest.second};
    for (std::size_t i = 0; i < run.size(); ++i) {
      const int edge = run[i];
      for (const int end : faces_.graph().edges[edge].ends) {
        for (const int other : at_point_[end]) {
          if (continues(edge, other, end) && taken.insert(other).second) run.push_back(other);
        }
      }
    }
    return run;
  }

 private:
  [[nodiscard]] bool continues(int edge, int other, int point) const {
    const auto leaving = [&](int index) {
      return faces_.graph().edges[index].ends[0] == point ? faces_.stroke(index)
                                                          : faces_.stroke(index).part(1, 0);
    };
    const Stroke a = leaving(edge);
    const Stroke b = leaving(other);
    if (meshed_sides_[edge] != meshed_sides_[other] ||
        std::abs(angle_between(a.tangent(0), -1 * b.tangent(0))) > same_course)
      return false;
    if (!a.controls.empty() || !b.controls.empty())
      return faces_.graph().edges[edge].sources.front() == faces_.graph().edges[other].sources.front();
    return std::abs(a.curvature() + b.curvature()) <= same_course * std::abs(a.curvature());
  }

  const Faces& faces_;
  std::vector<std::vector<int>> at_point_;
  std::vector<int> meshed_sides_;
  Box bounds_;
};

/// An edge that two picks reach goes to the one with the nearer point, as the halves of a diameter must.
void add_picks_by_points(const Faces& faces, const EdgePicker& picker, const std::vector<Pick>& picks,
                         std::map<std::string, std::vector<int>>& curves, Log& log) {
  std::map<int, std::pair<double, std::string>> claims;
  for (const Pick& pick : picks) {
    for (const Vec2 point : pick.points) {
      for (const int edge : picker.run_at(point, pick.where)) {
        const std::pair claim{faces.stroke(edge).distance(point), checked_name(pick)};
        const auto found = claims.try_emplace(edge, claim).first;
        found->second = std::min(found->second, claim);
      }
    }
  }
  for (const Pick& pick : picks) {
    if (pick.points.empty()) continue;
    std::vector<int> edges;
    Box box;
    for (const auto& [edge, claim] : claims) {
      if (claim.second != pick.name) continue;
      edges.push_back(edge);
      for (const double s : {0.0, 0.5, 1.0}) box.include(faces.stroke(edge).at(s));
    }
    if (edges.empty()) throw InputError(pick.where, "another boundary already has the edges that this picks");
    log.note(fmt::format("'{}' has {} of the drawing's edges, between {} and {}", pick.name, edges.size(),
                         point_text(box.low), point_text(box.high)));
    curves[pick.name] = std::move(edges);
  }
}

std::vector<NamedSet> picked_curves(const DrawnFaces& drawn, const std::vector<int>& owners,
                                    const std::vector<Pick>& picks, Log& log) {
  const EdgePicker picker(drawn.faces, owners);
  std::map<std::string, std::vector<int>> layers = drawn.edges_by_layer();
  std::vector<std::string> layer_names;
  std::map<std::string, std::vector<int>> curves;
  for (auto& [name, edges] : layers) {
    std::erase_if(edges, [&](int edge) { return !picker.is_meshed(edge); });
    if (!edges.empty()) layer_names.push_back(name);
    // A dangling curve goes into the mesh only if the case asks for it.
    std::ranges::copy_if(edges, std::back_inserter(curves[name]), [&](int edge) {
      return drawn.faces.beside(edge)[0] != drawn.faces.beside(edge)[1];
    });
  }
  for (const Pick& pick : picks) {
    if (!pick.points.empty()) continue;
    const auto found = std::ranges::find(layer_names, in_capitals(name_for_gmsh(pick.layer)), in_capitals);
    if (found == layer_names.end()) {
      throw InputError(pick.where,
                       fmt::format("give 'at' or 'layer': no edge of the meshed faces is on a layer '{}'{}",
                                   pick.layer, suggestion(pick.layer, layer_names)));
    }
    curves[checked_name(pick)] = layers[*found];
  }
  add_picks_by_points(drawn.faces, picker, picks, curves, log);
  std::vector<NamedSet> sets;
  for (auto& [name, edges] : curves) {
    if (!edges.empty()) sets.push_back({name, std::move(edges)});
  }
  return sets;
}

}  // namespace

std::string picked_script(const DrawnFaces& drawn, const MeshSettings& settings, Log& log) {
  const std::vector<int> owners = owners_of_faces(drawn, settings);
  std::vector<NamedSet> surfaces;
  for (const Pick& pick : settings.drawing->faces) surfaces.push_back({checked_name(pick), {}});
  for (int face = 0; face < count_of(owners); ++face) {
    if (owners[face] != hole) surfaces[owners[face]].members.push_back(face);
  }
  return geo_script_of(drawn.faces, surfaces, picked_curves(drawn, owners, settings.drawing->edges, log));
}

double metres_per_unit_of(const DrawnFaces& drawn, const MeshSettings& settings, Log& log) {
  if (!settings.drawing->has_unit) {
    if (!drawn.unit)
      throw InputError(settings.where, "the drawing does not state its unit; give 'mesh.unit'");
    return drawn.unit->metres;
  }
  if (drawn.unit && drawn.unit->metres != settings.metres_per_unit)
    log.warning(fmt::format("the drawing states the unit '{}', but the case's 'mesh.unit' is used",
                            drawn.unit->name));
  return settings.metres_per_unit;
}

}  // namespace eddy2d
