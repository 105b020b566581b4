#include "output/terminal/text_table.h"

#include <fmt/core.h>

#include "base/names.h"
#include "output/files/result_files.h"
#include "output/terminal/number_text.h"

namespace eddy2d {
namespace {

constexpr std::size_t page_width = 110;

std::size_t width_of(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
}

std::size_t width_of(const TextRow& column) {
  std::size_t widest = 0;
  for (const std::string& cell : column) widest = std::max(widest, width_of(cell));
  return widest + 3;
}

std::string heading(const Results& results) {
  const Problem& problem = results.problem;
  std::string text = results.title + "\n";
  if (problem.has_phasors()) {
    text += fmt::format(
        "Phasors are {} values that go as exp(j omega t); losses, energies and forces are time averages.\n",
        problem.amplitude == Amplitude::peak ? "peak" : "RMS");
  }
  if (!results.chosen.empty()) {
    text += fmt::format(
        "The tolerance of {:g} is for {}. The other values follow, with the errors that they have.\n",
        results.tolerance, quoted_list(results.chosen));
  }
  return text;
}

std::string with_error(const Value& value) {
  const RoundedValue text = rounded(value);
  return text.value + (text.error.empty() ? "" : " ± " + text.error) + (value.meets_tolerance ? "" : " !");
}

std::string one_point(const ResultPoint& point, const std::vector<std::string>& chosen) {
  std::vector<TextRow> rows{{"quantity", "value", "error", "unit"}};
  std::vector<const Value*> values;
  for (const Value& value : point.values) values.push_back(&value);
  const std::size_t chosen_count = put_chosen_first(values, chosen);
  for (const Value* kind : values) {
    const Value& value = *kind;
    if (rows.size() == chosen_count + 1 && chosen_count > 0) rows.emplace_back();
    const RoundedValue text = rounded(value);
    rows.push_back(
        {value.name(), text.value,
         (text.error.empty() ? "not estimated" : "± " + text.error) + (value.meets_tolerance ? "" : " !"),
         value.unit});
  }
  return fmt::format("\n{}{}\n{} unknowns.\n", point.time ? fmt::format("At t = {:g} s:\n", *point.time) : "",
                     aligned(rows), point.unknowns);
}

/// As many columns side by side as fit the page, each group led by the swept parameters.
std::string many_points(const Results& results) {
  const auto column = [&](const std::string& title, const auto& cell_of) {
    TextRow cells{title};
    for (const ResultPoint& point : results.points) cells.push_back(cell_of(point));
    return cells;
  };
  std::vector<TextRow> leading;
  for (const std::string& name : results.swept) {
    leading.push_back(
        column(name, [&](const ResultPoint& point) { return fmt::format("{:g}", point.parameter(name)); }));
  }
  if (results.problem.has_times()) {
    leading.push_back(column(
        "time (s)", [](const ResultPoint& point) { return fmt::format("{:g}", point.time.value_or(0)); }));
  }
  std::vector<TextRow> columns{
      column("unknowns", [](const ResultPoint& point) { return std::to_string(point.unknowns); })};
  std::vector<const Value*> kinds = distinct_values(results);
  put_chosen_first(kinds, results.chosen);
  for (const Value* kind : kinds) {
    columns.push_back(column(fmt::format("{} ({})", kind->name(), kind->unit), [&](const ResultPoint& point) {
      const Value* value = point.find(kind->name());
      return value == nullptr ? std::string() : with_error(*value);
    }));
  }
  std::string text;
  for (std::size_t next = 0; next < columns.size();) {
    std::vector<TextRow> rows(results.points.size() + 1);
    std::size_t width = 0;
    const auto append = [&](const TextRow& cells) {
      width += width_of(cells);
      for (std::size_t i = 0; i < rows.size(); ++i) rows[i].push_back(cells[i]);
    };
    for (const TextRow& cells : leading) append(cells);
    do {
      append(columns[next++]);
    } while (next < columns.size() && width + width_of(columns[next]) <= page_width);
    text += "\n" + aligned(rows);
  }
  return text;
}

}  // namespace

std::string aligned(const std::vector<TextRow>& rows) {
  std::vector<std::size_t> widths;
  for (const TextRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  std::string text;
  for (const TextRow& row : rows) {
    std::string line;
    for (std::size_t i = 0; i < row.size(); ++i)
      line += row[i] + std::string(widths[i] + 3 - width_of(row[i]), ' ');
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

std::string results_as_text(const Results& results) {
  std::string text =
      heading(results) +
      (results.points.size() == 1 ? one_point(results.points.front(), results.chosen) : many_points(results));
  if (!results.converged())
    text += fmt::format("NOT CONVERGED: values marked ! miss the tolerance of {:g}.\n", results.tolerance);
  return text;
}

}  // namespace eddy2d
