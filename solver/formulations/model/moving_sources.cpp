#include "formulations/model/moving_sources.h"

#include <fmt/core.h>

namespace eddy2d {
namespace {

/// Two values of a source that differ by less than this share of its size are the same. Empirical.
constexpr double slack = 1e-7;
/// Bounds the cost on a fine mesh.
constexpr int most_tried_cells = 1000;
/// Paths start at shares of the way from a cell's centre to each corner, which differ so that no symmetry
/// hides a change.
constexpr double first_start = 0.3;
constexpr double start_step = 0.2;
/// In widths of a cell. A short way finds a slope, and long ones a jump.
constexpr std::array path_lengths{0.02, -0.6, 2.7};

Vec2 moved(Vec2 position, const Velocity& velocity, double distance) {
  const double time = distance / length(velocity.at(position));
  return std::isfinite(time) ? rotated(position, time * velocity.angular) + time * velocity.linear : position;
}

bool lies_in(const Model& model, Vec2 position, int region) {
  const std::vector<CoarsePoint> places = model.locate(position);
  return std::any_of(places.begin(), places.end(),
                     [&](const CoarsePoint& place) { return model.region_index(place.cell) == region; });
}

/// Whether a source is the same all along each path of its region's motion.
bool is_constant_along_paths(const Model& model, int region, const Source& source) {
  if (source.is_uniform()) return true;
  const CoarseMesh& mesh = model.mesh();
  std::vector<int> cells;
  for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
    if (model.region_index(cell) == region) cells.push_back(cell);
  }
  double size = 0;
  double change = 0;
  for (const double time : model.problem().times_to_check()) {
    const Velocity velocity = model.description().regions[region].motion(time);
    for (int i = 0; i < count_of(cells) && !velocity.is_zero(); i += 1 + count_of(cells) / most_tried_cells) {
      const CoarseCell& cell = mesh.cells[cells[i]];
      for (int corner = 0; corner < cell.corners(); ++corner) {
        const Mapped start =
            cell.shape.at(lerp(reference_centre(cell.kind), reference_corner(cell.kind, corner),
                               first_start + start_step * corner));
        const Complex here = source(start.position, time);
        size = std::max(size, std::abs(here));
        for (const double cell_widths : path_lengths) {
          const Vec2 later = moved(start.position, velocity, cell_widths * std::sqrt(start.determinant()));
          if (lies_in(model, later, region)) change = std::max(change, std::abs(source(later, time) - here));
        }
      }
    }
  }
  return change <= slack * size;
}

bool is_in_winding(const Model& model, int region) {
  const std::vector<Winding>& windings = model.description().windings;
  return std::any_of(windings.begin(), windings.end(), [&](const Winding& w) { return w.holds(region); });
}

/// Phasors leave out a magnet's own field, which is right only while that field is steady.
void check_magnet(const Model& model, const Region& magnet, Log& log) {
  if (!model.description().has_sources()) {
    throw InputError(
        magnet.where,
        fmt::format("the field of the moving magnet '{}' is no part of a harmonic analysis, and there "
                    "is no other source; use a static one, and {}",
                    magnet.name, frame_advice));
  }
  log.warning(
      fmt::format("the currents that the moving magnet '{}' induces are left out; for those, use a static "
                  "analysis and {}",
                  magnet.name, frame_advice));
}

/// A hole moves with its plate, but a pole over a hole cannot move by itself.
void check_pole(const Model& model, const Region& pole) {
  const std::vector<Region>& regions = model.description().regions;
  const auto carries_it = [&](const Region& plate) {
    return plate.material.conducts() && plate.motion.is_same_as(pole.motion, model.problem());
  };
  if (std::none_of(regions.begin(), regions.end(), carries_it))
    refuse_moving_source(pole, "no plate moves with it, and its applied field stays where it is drawn");
}

}  // namespace

bool keeps_its_supply(const Model& model, Transit from, Transit to, double sign) {
  if (from.region == to.region && sign > 0) return true;
  if (is_in_winding(model, from.region) || is_in_winding(model, to.region)) return false;
  const Region& first = model.description().regions[from.region];
  const Region& second = model.description().regions[to.region];
  if (!first.current_density && !second.current_density) return true;
  if (first.material.conducts() && !(first.current_density && second.current_density)) return false;
  const std::vector<double> times = model.problem().times_to_check();
  return std::all_of(times.begin(), times.end(), [&](double time) {
    const Complex out = sign * first.current_density.value_or(Source())(from.position, time);
    const Complex in = second.current_density.value_or(Source())(to.position, time);
    return std::abs(out - in) <= slack * std::abs(out);
  });
}

void refuse_moving_source(const Region& region, const std::string& how) {
  throw InputError(region.where, fmt::format("the motion of region '{}' would change a source: {}. A source "
                                             "cannot move, so {}",
                                             region.name, how, frame_advice));
}

void check_moving_sources(const Model& model, Log& log) {
  const std::vector<Region>& regions = model.description().regions;
  for (int index = 0; index < count_of(regions); ++index) {
    const Region& region = regions[index];
    if (!region.motion.moves()) continue;
    if (region.current_density && !is_constant_along_paths(model, index, *region.current_density))
      refuse_moving_source(region, "its current density varies along the way that it moves");
    if (region.material.is_magnet && model.problem().has_phasors()) check_magnet(model, region, log);
    if (!region.material.conducts() && !region.applied_field.is_zero()) check_pole(model, region);
  }
}

}  // namespace eddy2d
