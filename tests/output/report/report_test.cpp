// What goes into the page, for fields and results that are made up. page_test.py looks at it in a browser.

#include "output/report/report.h"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <random>

#include "tests/support/solving.h"

namespace eddy2d {
namespace {

using testing::HasSubstr;

/// The unit square in cells of order 1. Their sides are at the cubes of even steps if `is_graded`.
FieldSnapshot square_of(int cells, bool is_graded = false) {
  FieldSnapshot snapshot;
  const auto side = [&](int index) { return std::pow(1.0 * index / cells, is_graded ? 3 : 1); };
  for (int j = 0; j < cells; ++j) {
    for (int i = 0; i < cells; ++i) {
      snapshot.cells.push_back({CellKind::quadrilateral, 1, 1, std::ssize(snapshot.points)});
      for (int corner = 0; corner < 4; ++corner)
        snapshot.points.push_back({side(i + corner % 2), side(j + corner / 2)});
    }
  }
  return snapshot;
}

NamedField field_on(const FieldSnapshot& snapshot, const std::string& name,
                    const std::function<double(Vec2)>& value) {
  NamedField field{name, "unit", 1, false, {{}}};
  for (const Vec2 point : snapshot.points) field.planes[0].push_back(static_cast<float>(value(point)));
  return field;
}

Study transient_of(int times) {
  Study study{{}, {Case()}};
  study.cases[0].problem.timeline.output_times.resize(times);
  return study;
}

TEST(ColourBar, ClipsASingularCornerButNotAThinSkin) {
  const FieldSnapshot snapshot = square_of(100, true);
  const Framing framing(snapshot, {});
  // A hundredth of the integral of r^(-1/3) lies within r = 0.07, where it is 2.4. The tip has 1000.
  EXPECT_NEAR(framing.top(field_on(snapshot, "B", [](Vec2 at) { return 1 / std::cbrt(length(at) + 1e-9); })),
              2.4, 0.2);
  EXPECT_DOUBLE_EQ(framing.top(field_on(snapshot, "J", [](Vec2 at) { return std::exp(-at.x / 1e-4); })), 1);
}

TEST(Pictures, MapATemperatureWhereThereIsOne) {
  FieldSnapshot snapshot = square_of(4);
  snapshot.fields = {
      field_on(snapshot, "temperature", [](Vec2 at) { return at.y > 0.6 ? NAN : 20 + 80 * at.x; })};
  TestFiles files;
  files.write("pictures/one", Illustrator(transient_of(1)).draw({0, 0}, snapshot));
  const auto map = nlohmann::json::parse(pictures_in(files / "pictures").at(0).maps)["maps"].at(0);
  EXPECT_EQ(map["title"], "Temperature");
  EXPECT_EQ(map["bottom"], 20);
  EXPECT_EQ(map["top"], 100);
}

TEST(Report, ShowsOnceAWarningThatOnlyItsNumbersTellApart) {
  Results results{"A sweep", {}, 1e-3, {}, {{}}, {}, {}};
  results.warnings = {"at f = 1: 't1' is 2.5 thick", "at f = 1e+06: 't1' is 30 thick",
                      "at f = 1: 't2' is 4 thick"};
  const std::string html = report_as_html(results, ReportedSettings({Case()}), {});
  EXPECT_THAT(html, testing::AllOf(HasSubstr("2.5 thick (1 more like it"), HasSubstr("4 thick</li>"),
                                   testing::Not(HasSubstr("30 thick"))));
}

// Noise is the worst case for compression.
TEST(Report, StaysUnderTenMegabytesForALongRunOnAFineMesh) {
  constexpr int times = 5000;
  const Study study = transient_of(times);
  std::mt19937 bits;
  const auto noise = [&](Vec2 /*at*/) { return std::uniform_real_distribution()(bits); };
  FieldSnapshot snapshot = square_of(400);
  for (const char* name : {"B", "J", "loss_density", "flux_function"})
    snapshot.fields.push_back(field_on(snapshot, name, noise));
  Illustrator illustrator(study);
  const std::string picture = illustrator.draw({0, 0}, snapshot);
  TestFiles files;
  Results results{"A long run", {}, 1e-3, {}, {}, {}, {}};
  for (int instant = 0; instant < times; ++instant) {
    ResultPoint& point = results.points.emplace_back(ResultPoint{{}, 0, instant + 1.0, 1, {}, {}, ""});
    for (int i = 0; i < 40; ++i)
      point.values.push_back({std::to_string(i), "loss", "W", noise({}), false, 1e-6, true, {}});
    if (!illustrator.draws({0, instant})) continue;
    files.write("pictures/" + std::to_string(instant),
                "[0," + std::to_string(instant) + ",-1]" + picture.substr(picture.find('\n')));
  }
  results.points[1234].values[0].value = 77;
  const std::string html =
      report_as_html(results, ReportedSettings(study.cases), pictures_in(files / "pictures"));
  EXPECT_LT(html.size(), 10'000'000U);
  for (const char* kept : {"Results at t = 1 s", "Results at t = 5000 s", "\n1235: 77.0"})
    EXPECT_TRUE(testing::Value(html, HasSubstr(kept))) << kept;
}

}  // namespace
}  // namespace eddy2d
