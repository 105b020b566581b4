#include "tests/benchmarks/validation_page.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <fstream>
#include <regex>
#include <sstream>

#include "tests/support/program.h"

namespace eddy2d {
namespace {

std::map<std::string, Measurement> measured;

class PageWriter final : public testing::Environment {
  void TearDown() override {
    const char* file = std::getenv("EDDY2D_VALIDATION_PAGE");
    if (file == nullptr || testing::UnitTest::GetInstance()->Failed()) return;
    const std::string page = with_measurements(contents_of(file), measured);
    EXPECT_TRUE(std::ofstream(file) << page << std::flush);
  }
};

[[maybe_unused]] const testing::Environment* const writer = testing::AddGlobalTestEnvironment(new PageWriter);

std::string short_number(double value, int digits) {
  return std::regex_replace(fmt::format("{:.{}e}", value, digits - 1), std::regex("e-0"), "e-");
}

}  // namespace

void record_deviation(const std::string& row, double tolerance, double deviation) {
  Measurement& measurement = measured[row];
  ++measurement.values;
  measurement.tolerance = std::max(measurement.tolerance, tolerance);
  measurement.largest_deviation = std::max(measurement.largest_deviation, std::abs(deviation));
}

std::string with_measurements(const std::string& page, std::map<std::string, Measurement> measurements) {
  const std::regex row(R"((\| \[([^\]]*)\]\([^)]*\)([^|]*) \|[^|]*\|([^|]*)\|).*)");
  std::istringstream lines(page);
  std::string filled;
  for (std::string line; std::getline(lines, line); filled += line + "\n") {
    std::smatch cells;
    if (!std::regex_match(line, cells, row) || cells.str(4).starts_with(" None")) continue;
    const std::string name = cells.str(2) + cells.str(3);
    const auto entry = measurements.extract(name);
    if (!entry) throw std::runtime_error("no test measured the row '" + name + "'");
    line = fmt::format("{} {} | {} | {} |", cells.str(1), entry.mapped().values,
                       short_number(entry.mapped().tolerance, 1),
                       short_number(entry.mapped().largest_deviation, 2));
  }
  if (!measurements.empty())
    throw std::runtime_error("the page has no row '" + measurements.begin()->first + "'");
  return filled;
}

}  // namespace eddy2d
