#include "input/travel_tables.h"

#include <fmt/core.h>

namespace eddy2d {
namespace {

Expression read_load(const ValueReader& value, Vec2 start) {
  if (value.node().type == Node::Type::table) return value.signal(false);
  Expression load = value.expression({true, true, Variables::Coordinates::motion});
  if (!load.variables().time) return load;
  // The steps must land on its jumps in time, which are sought with the body where it starts.
  Parameters parameters = value.scope().parameters;
  std::erase_if(parameters, [](const Parameter& p) { return p.name == "position" || p.name == "velocity"; });
  parameters.insert(parameters.end(), {{"position", start.x}, {"velocity", start.y}});
  value.scope().functions_of_time.emplace_back(value.node().text, parameters, Variables{false, true},
                                               value.node().where);
  return load;
}

Travel read_mechanics(const ValueReader& value) {
  TableReader table(value, Section::mechanics);
  Travel travel{table["along"].choice<Axis>({{"x", Axis::x}, {"y", Axis::y}, {"angle", Axis::angle}}), {}};
  Mechanics mechanics;
  mechanics.inertia = table[travel.axis == Axis::angle ? "inertia" : "mass"].positive();
  const double position = table.has("position") ? table["position"].number() : 0;
  mechanics.position = position / travel.shown_per_unit();
  if (table.has("velocity")) mechanics.velocity = table["velocity"].number();
  if (table.has("load")) mechanics.load = read_load(table["load"], {position, mechanics.velocity});
  if (table.has("stops")) {
    const auto [low, high] = table["stops"].pair();
    if (low.number() >= high.number()) table["stops"].fail("give the lower stop first");
    if (position < low.number() || position > high.number())
      table["stops"].fail(fmt::format("the body starts at {:g}, outside them", position));
    mechanics.stops = {low.number() / travel.shown_per_unit(), high.number() / travel.shown_per_unit()};
  }
  table.finish(travel.axis == Axis::angle ? "for a body that turns, which has an 'inertia'"
                                          : "for a body that slides, which has a 'mass'");
  travel.mechanics = std::move(mechanics);
  return travel;
}

// An expression counts even where it is zero, so that all points of a sweep have the same travels.
std::vector<Travel> read_displacement(const ValueReader& value, const Problem& problem) {
  const auto [x, y] = value.pair();
  const auto is_idle = [](const ValueReader& part) {
    return part.node().type == Node::Type::number && part.node().number == 0;
  };
  std::vector<Travel> travels;
  Expression across = x.signal(false);
  const bool is_only_along =
      is_idle(x) || (problem.formulation == FormulationKind::axisymmetric && across.is_zero());
  if (!is_only_along) travels.push_back({Axis::x, std::move(across)});
  if (!is_idle(y) || travels.empty()) travels.push_back({Axis::y, y.signal(false)});
  return travels;
}

void check_parts(const TableReader& table, const Body& body, const Case& so_far) {
  const auto check = [&](std::vector<int> Body::*list, const std::vector<Region>& parts) {
    for (const int index : body.*list) {
      if (parts[index].motion.moves())
        table.fail("'" + parts[index].name + "' moves with this body, so it can have no velocity of its own");
      for (const Body& other : so_far.bodies) {
        if (!other.travels.empty() && std::ranges::count(other.*list, index) > 0)
          table.fail("'" + parts[index].name + "' already moves with body '" + other.name + "'");
      }
    }
  };
  check(&Body::regions, so_far.regions);
  check(&Body::surfaces, so_far.surfaces);
}

}  // namespace

std::vector<Travel> read_travels(TableReader& table, const Body& body, const Case& so_far) {
  const auto keys = std::ranges::count(
      std::array{table.has("angle"), table.has("displacement"), table.has("mechanics")}, true);
  if (keys == 0) return {};
  if (keys > 1) table.fail("give one of 'angle', 'displacement' and 'mechanics'");
  const Problem& problem = so_far.problem;
  if (!problem.has_potential())
    table.fail(
        "a body moves only in a planar or axisymmetric problem; in a sheet, give its regions a velocity");
  if (table.has("mechanics") && problem.analysis != AnalysisKind::transient)
    table["mechanics"].fail(
        "this needs a transient analysis; in any other, give the 'angle' or the 'displacement'");
  std::vector<Travel> travels;
  if (table.has("angle")) travels.push_back({Axis::angle, table["angle"].signal(false)});
  if (table.has("displacement")) travels = read_displacement(table["displacement"], problem);
  if (table.has("mechanics")) travels.push_back(read_mechanics(table["mechanics"]));
  if (problem.formulation == FormulationKind::axisymmetric && travels.front().axis != Axis::y)
    table.fail("an axisymmetric body can move only along the axis, which is y");
  if (count_of(so_far.travels()) + count_of(travels) > most_travels)
    table.fail(fmt::format("the bodies may move in {} ways at most, all together", most_travels));
  check_parts(table, body, so_far);
  return travels;
}

}  // namespace eddy2d
