#include "input/materials/magnetic_keys.h"

#include "constitutive/natural_spline_curve.h"
#include "input/toml/table_files.h"

namespace eddy2d {
namespace {

void read_natural_spline(const ValueReader& value, MaterialData& data) {
  std::vector<BhPoint> points{{0, 0}};
  for (const auto& [point, where] : read_bh_rows(value)) {
    if (point.h == points.back().h && point.b == points.back().b) continue;
    if (point.b <= points.back().b || point.h < 0)
      throw InputError(where, "B must rise from the origin, and H must not be negative");
    points.push_back(point);
  }
  if (points.back().h == 0) value.fail("a B-H curve must end at a positive H");
  data.end_of_data = points.back().h;
  NaturalSplineCurve spline = natural_spline_curve(std::move(points));
  if (spline.points.size() < 3) value.fail("no rising curve follows these points");
  if (spline.is_smoothed)
    data.doubts.emplace_back(
        "its B-H points are smoothed, as in FEMM, since the spline through them does not always rise");
  if (spline.is_steepened)
    data.doubts.emplace_back("B is raised where the spline has less than half the slope of empty space");
  data.curve = BhCurve(std::move(spline.points));
}

double loss_angle_in_radians(const ValueReader& degrees) {
  if (degrees.non_negative() >= 90) degrees.fail("must be below 90 degrees");
  return degrees.number() * pi / 180;
}

}  // namespace

void read_curve(TableReader& table, MaterialData& data) {
  if (table.has("bh_interpolation") &&
      table["bh_interpolation"].choice<bool>({{"monotone", false}, {"natural_spline", true}}))
    return read_natural_spline(table["bh_curve"], data);
  data.curve = read_bh_curve(table["bh_curve"]);
}

void read_permeability(const ValueReader& value, MaterialData& data) {
  const bool is_pair = value.node().type == Node::Type::list;
  data.relative_permeability = (is_pair ? value.pair().first : value).positive();
  if (is_pair) data.permeability_along_y = value.pair().second.positive();
}

void read_loss_angle(TableReader& table, MaterialData& data) {
  if (table.has("peak_loss_angle")) {
    if (!table.has("bh_curve") || table.has("loss_angle") || table.has("hysteresis_loss"))
      table["peak_loss_angle"].fail("this needs a 'bh_curve', and no 'loss_angle' or 'hysteresis_loss'");
    data.loss_angle = loss_angle_in_radians(table["peak_loss_angle"]);
    data.loss_angle_follows_permeability = true;
  }
  if (!table.has("loss_angle")) return;
  const ValueReader value = table["loss_angle"];
  const bool is_pair = value.node().type == Node::Type::list;
  if (is_pair && data.curve) value.fail("a curve has one loss angle for all directions");
  data.loss_angle = loss_angle_in_radians(is_pair ? value.pair().first : value);
  if (is_pair) data.loss_angle_along_y = loss_angle_in_radians(value.pair().second);
}

void read_coercivity_and_sheets(TableReader& table, MaterialData& data) {
  if (table.has("coercivity")) {
    if (data.remanence > 0 || data.lamination || !data.plays.empty())
      table["coercivity"].fail("this cannot go with 'remanence', 'lamination' or 'hysteresis'");
    const double coercivity = table["coercivity"].positive();
    data.remanence = data.curve ? data.curve->flux_density(coercivity).value
                                : mu0 * data.relative_permeability * coercivity;
  }
  if (!table.has("sheets_on_edge")) return;
  TableReader stack(table["sheets_on_edge"], Section::sheets_on_edge);
  data.on_edge = {stack["along"].choice<Vec2>({{"x", {1, 0}}, {"y", {0, 1}}}),
                  stack["stacking_factor"].positive()};
  if (data.on_edge->stacking_factor > 1) stack["stacking_factor"].fail("must not be above 1");
  if (data.conductivity > 0)
    stack.fail("the eddy currents of such sheets are not modelled; give the material no conductivity");
  if (data.remanence > 0 || data.lamination || !data.plays.empty() || data.permeability_along_y ||
      data.loss_angle > 0 || data.loss_angle_along_y || data.hysteresis_loss)
    stack.fail("the steel of such sheets has one permeability or a 'bh_curve', and no other magnetic key");
}

}  // namespace eddy2d
