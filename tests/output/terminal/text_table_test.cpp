#include "output/terminal/text_table.h"

#include <gmock/gmock.h>

#include "output/terminal/result_groups.h"

namespace eddy2d {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

Value value_with(const std::string& owner, const std::string& quantity, const std::string& unit,
                 double value) {
  return {owner, quantity, unit, value, false, 1e-3, true, {}};
}

/// Regions that each lose 1 W more than the one before, and a body that has the name of the first.
Results machine_with(const std::vector<std::string>& regions, const std::string& winding = "") {
  Results results{"A machine", {}, 1e-3, {}, {{}}, {}, {}};
  std::vector<Value>& values = results.points.front().values;
  values.push_back(value_with("total", "loss", "W", count_of(regions) * (count_of(regions) + 1) / 2.0));
  for (const std::string& name : regions) {
    results.device.parts.push_back({name, "copper", PartRole::conductor, winding});
    values.push_back(value_with(name, "loss", "W", count_of(results.device.parts)));
    values.push_back(value_with(name, "current", "A", 1));
  }
  results.device.windings = {"coil"};
  results.device.bodies = {regions.front()};
  values.push_back(value_with(regions.front(), "torque", "N m", 7));
  values.push_back(value_with("coil", "inductance", "H", 2));
  return results;
}

std::vector<std::string> numbered(const std::string& stem, int count, const std::string& ending = "") {
  std::vector<std::string> names;
  for (int i = 1; i <= count; ++i) names.push_back(stem + std::to_string(i) + ending);
  return names;
}

TEST(TerminalTable, HasWindingsBodiesAndTotalsBeforeTheRegions) {
  Results results = machine_with({"rotor", "stator"});
  EXPECT_THAT(
      results_as_text(results),
      ContainsRegex(
          "coil.inductance[^\n]*\nrotor.torque[^\n]*\ntotal.loss[^\n]*\n\nregion[^\n]*\nrotor +1.000"));
  EXPECT_EQ(headline_results(results).front()->name(), "rotor.torque");
  results.chosen = {"stator.loss"};
  EXPECT_THAT(results_as_text(results), ContainsRegex("unit\nstator.loss[^\n]*\n\ncoil.inductance"));
}

TEST(TerminalTable, SumsFortyTurnsWithTheirErrorsButNotTheirCurrents) {
  for (const auto& [winding, row] : {std::pair{"coil", "coil"}, {"", "t\\*"}}) {
    const Results results = machine_with(numbered("t", 40), winding);
    const std::string text = results_as_text(results);
    EXPECT_THAT(text, ContainsRegex(std::string(row) + " \\(40 regions\\) +820.00 ± 4e-2\n"));
    EXPECT_LE(std::ranges::count(text, '\n'), 24);
    EXPECT_THAT(results_as_text(results, Detail::all),
                AllOf(HasSubstr("\nt17.loss"), HasSubstr("\nt40.current")));
  }
}

TEST(TerminalTable, KeepsTheGreatestOfManyRegionsAndNamesAHiddenMiss) {
  Results results = machine_with(numbered("bar", 30, "x"));
  results.points.front().shortfall = "no more unknowns";
  results.points.front().values[2].meets_tolerance = false;
  EXPECT_THAT(results_as_text(results),
              AllOf(ContainsRegex("\nbar30x +30.000"), Not(HasSubstr("bar19x")),
                    ContainsRegex("\n19 others +190.00 "), HasSubstr("'bar1x.current'")));
}

TEST(TerminalTable, KeepsMeanValuesApartFromWaveforms) {
  Results results = machine_with({"rotor"});
  for (const double time : {0.25, 0.5})
    results.points.push_back({{}, 0, time, 1, {value_with("coil", "voltage", "V", 4 * time)}, {}, ""});
  EXPECT_THAT(results_as_text(results),
              AllOf(ContainsRegex("\nrotor.torque +7.000"), ContainsRegex("\n0.5 +2.000 ")));
}

}  // namespace
}  // namespace eddy2d
