#include "output/terminal/text_table.h"

#include <fmt/core.h>

#include "base/names.h"
#include "output/terminal/number_text.h"
#include "output/terminal/result_groups.h"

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
    text += fmt::format("The tolerance of {:g} is for {}. Other values have the errors shown.\n",
                        results.tolerance, quoted_list(results.chosen));
  }
  return text;
}

/// The tables of points that have the same results.
class TableWriter {
 public:
  TableWriter(const Results& results, Points points, Detail detail)
      : results_(results),
        points_(std::move(points)),
        groups_(results, points_),
        shows_all_(detail == Detail::all),
        digits_(shows_all_ ? all_digits : digits_worth_showing(results.tolerance)) {}

  [[nodiscard]] std::string text() const {
    if (points_.empty()) return "";
    return (points_.size() == 1 ? one_point() : many_points()) + (shows_all_ ? "" : region_table());
  }

  [[nodiscard]] bool leaves_values_out() const {
    return !shows_all_ && !(groups_.by_region.empty() && (shows_main() || groups_.main.empty()));
  }

 private:
  /// A long table of other values would push the chosen ones off the screen.
  [[nodiscard]] bool shows_main() const {
    return shows_all_ || points_.size() == 1 || groups_.chosen.empty();
  }

  [[nodiscard]] std::vector<ResultKinds> sections() const {
    return {groups_.chosen, shows_main() ? groups_.main : ResultKinds(),
            shows_all_ ? groups_.by_region : ResultKinds()};
  }

  [[nodiscard]] std::string one_point() const {
    std::vector<TextRow> rows{{"quantity", "value", "error", "unit"}};
    for (const ResultKinds& section : sections()) {
      if (rows.size() > 1 && !section.empty()) rows.emplace_back();
      for (const Value* value : section) {
        const RoundedValue text = rounded(*value, digits_);
        const std::string error = text.error.empty() ? "not estimated" : "± " + text.error;
        rows.push_back(
            {value->name(), text.value, error + (value->meets_tolerance ? "" : " !"), value->unit});
      }
    }
    const std::optional<double> time = points_.front()->time;
    return fmt::format("\n{}{}", time ? fmt::format("At t = {:g} s:\n", *time) : "", aligned(rows));
  }

  template <class CellOf>
  [[nodiscard]] TextRow column(const std::string& title, const CellOf& cell_of) const {
    TextRow cells{title};
    for (const ResultPoint* point : points_) cells.push_back(cell_of(*point));
    return cells;
  }

  [[nodiscard]] std::string many_points() const {
    std::vector<TextRow> leading;
    for (const std::string& name : results_.swept) {
      leading.push_back(
          column(name, [&](const ResultPoint& point) { return fmt::format("{:g}", point.parameter(name)); }));
    }
    if (points_.front()->time) {
      leading.push_back(column(
          "time (s)", [](const ResultPoint& point) { return fmt::format("{:g}", point.time.value_or(0)); }));
    }
    std::vector<TextRow> columns;
    for (const ResultKinds& section : sections()) {
      for (const Value* kind : section) {
        const std::string name = kind->name();
        columns.push_back(column(fmt::format("{} ({})", name, kind->unit), [&](const ResultPoint& point) {
          const Value* value = point.find(name);
          return value == nullptr ? std::string() : with_error_bar(*value, digits_);
        }));
      }
    }
    columns.push_back(
        column("unknowns", [](const ResultPoint& point) { return std::to_string(point.unknowns); }));
    return side_by_side(leading, columns);
  }

  /// Of the last point. Quantities that are zero everywhere, or beyond the page, are left out.
  [[nodiscard]] std::string region_table() const {
    const ResultPoint& point = *points_.back();
    const ResultKinds quantities = region_quantities(results_.device, point);
    if (quantities.empty()) return "";
    const std::vector<RegionRow> rows = folded_regions(results_.device, point, quantities.front()->quantity);
    TextRow labels{"region"};
    for (const RegionRow& row : rows) labels.push_back(row.label);
    std::vector<TextRow> columns;
    std::size_t width = width_of(labels);
    for (const Value* kind : quantities) {
      TextRow cells{fmt::format("{} ({})", kind->quantity, kind->unit)};
      for (const RegionRow& row : rows) {
        const std::optional<Value> value = row.value(point, kind->quantity);
        cells.push_back(!value                                     ? ""
                        : value->value == 0.0 && value->error == 0 ? "0"
                                                                   : with_error_bar(*value, digits_));
      }
      if (!columns.empty() && width + width_of(cells) > page_width) continue;
      width += width_of(cells);
      columns.push_back(std::move(cells));
    }
    return (points_.size() > 1 ? "\nAt " + place_of(results_, point) + ":" : "") +
           side_by_side({labels}, columns);
  }

  /// As many columns as fit the page, each group led by the same ones.
  static std::string side_by_side(const std::vector<TextRow>& leading, const std::vector<TextRow>& columns) {
    std::string text;
    for (std::size_t next = 0; next < columns.size();) {
      std::vector<TextRow> rows(columns.front().size());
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

  const Results& results_;
  Points points_;
  ResultGroups groups_;
  bool shows_all_;
  int digits_;
};

/// It names the values, since a summary may not show them all.
std::string shortfall_line(const Results& results) {
  std::vector<std::string> names;
  for (const ResultPoint& point : results.points) {
    for (const Value& value : point.values) {
      if (!value.meets_tolerance && std::ranges::count(names, value.name()) == 0)
        names.push_back(value.name());
    }
  }
  return fmt::format("NOT CONVERGED: values marked ! miss the tolerance of {:g}{}.\n", results.tolerance,
                     names.empty() ? "" : ": " + quoted_list(names));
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

std::string results_as_text(const Results& results, Detail detail) {
  std::string text = heading(results);
  std::string footing;
  if (results.points.size() == 1) footing = fmt::format("{} unknowns.", results.points.front().unknowns);
  bool leaves_values_out = false;
  for (Points& points : untimed_and_timed(results)) {
    const TableWriter tables(results, std::move(points), detail);
    text += tables.text();
    leaves_values_out = leaves_values_out || tables.leaves_values_out();
  }
  if (leaves_values_out)
    footing += std::string(footing.empty() ? "" : " ") +
               "Some values are left out or summed; `eddy2d run --all` prints each.";
  if (!footing.empty()) text += "\n" + footing + "\n";
  return results.converged() ? text : text + shortfall_line(results);
}

}  // namespace eddy2d
