#include "formulations/moving/collisions.h"

#include <fmt/core.h>

#include "mesh/movement.h"

namespace eddy2d {
namespace {

/// A cell with less than this share of its area left is spent: a gap may close about two hundredfold.
constexpr double least_area_share = 4e-3;
/// A body that has gone this share of its room has all but arrived.
constexpr double arrival_share = 0.85;
/// Between these, a march looks at each of its steps.
constexpr int looks = 2000;

}  // namespace

std::vector<double> times_along_the_way(const Problem& problem) {
  if (!problem.is_transient()) return {0};
  std::vector<double> times;
  for (int i = 0; i <= looks; ++i) times.push_back(problem.timeline.end() * i / looks);
  for (const Peak& peak : problem.timeline.peaks) times.push_back(peak.time);
  for (const Break& at : problem.timeline.breaks) times.insert(times.end(), {at.before, at.after});
  std::ranges::sort(times);
  return times;
}

double clearance_at(const Model& model, const Pose& pose) {
  return model.mesh().movement->worst_squeeze(pose).share - least_area_share;
}

std::string describe_collision(const Model& model, const Pose& pose) {
  const Movement& movement = *model.mesh().movement;
  const std::vector<Freedom>& freedoms = movement.freedoms();
  const auto name_of = [&](int k) { return model.description().bodies[freedoms[k].body].name; };
  const auto end_of = [&](int k) { return pose[k] > 0 ? 1 : 0; };
  const auto progress = [&](int k) { return pose[k] / freedoms[k].room[end_of(k)]; };
  const std::vector<int>& moving = movement.stretching(movement.worst_squeeze(pose).cell);
  const int k = *std::ranges::max_element(moving, {}, progress);
  const std::string& obstacle = freedoms[k].obstacles[end_of(k)];
  if (progress(k) > arrival_share || obstacle.starts_with("body "))
    return fmt::format("body '{}' hits {}, which is {:g} m away in the drawing", name_of(k), obstacle,
                       std::abs(freedoms[k].room[end_of(k)]));
  return fmt::format(
      "body '{}', on its way to {}, squeezes the air beside it more than the mesh can follow, at a "
      "displacement of {:g} m; draw it nearer to there",
      name_of(k), obstacle, pose[k]);
}

void check_given_motions(const Model& model) {
  const Case& description = model.description();
  const std::vector<Travel> travels = description.travels();
  const bool has_mechanics =
      std::ranges::any_of(travels, [](const Travel& travel) { return travel.mechanics.has_value(); });
  for (const double time : has_mechanics ? std::vector{0.0} : times_along_the_way(model.problem())) {
    Pose pose{};
    for (std::size_t k = 0; k < travels.size(); ++k) {
      const std::optional<Mechanics>& mechanics = travels[k].mechanics;
      pose[k] = mechanics ? mechanics->position : travels[k].position(time);
    }
    if (clearance_at(model, pose) > 0) continue;
    const Movement& movement = *model.mesh().movement;
    const int body = movement.freedoms()[movement.stretching(movement.worst_squeeze(pose).cell).front()].body;
    throw InputError(description.bodies[body].where,
                     (model.problem().is_transient() ? fmt::format("by t = {:g} s, ", time) : "") +
                         describe_collision(model, pose));
  }
}

}  // namespace eddy2d
