#include "input/number_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <sstream>

#include "base/numbers.h"
#include "base/text_file.h"

namespace eddy2d {
namespace {

using Cells = std::vector<std::string>;

struct TextLine {
  int number = 0;
  std::string text;
  std::string comment;
};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

void replace_all(std::string& text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
}

std::vector<TextLine> lines_of(std::string text) {
  replace_all(text, "\u2212", "-");
  for (const char* space : {"\u00A0", "\u202F"}) replace_all(text, space, " ");
  // A spreadsheet's errors would pass for comments.
  for (const char* error : {"#DIV/0!", "#N/A", "#VALUE!", "#REF!", "#NUM!", "#NAME?"})
    replace_all(text, error, "NaN");
  std::vector<TextLine> lines;
  std::istringstream stream(text);
  int number = 0;
  for (std::string line; std::getline(stream, line);) {
    const std::size_t comment = std::min({line.find_first_of("#%!"), line.find("//"), line.size()});
    lines.push_back({++number, line.substr(0, comment),
                     line.substr(std::min(line.find_first_not_of("#%!/", comment), line.size()))});
  }
  return lines;
}

/// Empty cells at the ends are dropped. With a space as the separator, all are.
Cells split(const std::string& text, char separator) {
  Cells cells(1);
  bool quoted = false;
  for (const char c : text) {
    if (c == '"') {
      quoted = !quoted;
    } else if (!quoted && (c == separator || (separator == ' ' && c == '\t'))) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) {
    cell.erase(cell.find_last_not_of(" \t") + 1);
    cell.erase(0, cell.find_first_not_of(" \t"));
  }
  if (separator == ' ') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  cells.erase(cells.begin(), std::find_if(cells.begin(), cells.end(),
                                          [](const std::string& cell) { return !cell.empty(); }));
  return cells;
}

bool looks_numeric(const std::string& cell) {
  return !cell.empty() && cell.back() != ',' && cell.find(", ") == std::string::npos &&
         std::any_of(cell.begin(), cell.end(), is_digit) &&
         cell.find_first_not_of("0123456789+-.,eE' ") == std::string::npos && cell.front() != 'e' &&
         cell.front() != 'E';
}

bool is_row(const Cells& cells) {
  return cells.size() >= 2 && std::all_of(cells.begin(), cells.end(), looks_numeric);
}

/// A title may start with a number or hold one, so less counts as a row before the first whole one.
bool is_damaged_row(const Cells& cells, bool follows_rows) {
  if (cells.empty()) return false;
  if (follows_rows)
    return is_digit(cells.front().front()) || looks_numeric(cells.front()) ||
           (cells.size() == 2 && looks_numeric(cells.back()));
  return cells.size() == 2 && looks_numeric(cells.front()) && is_digit(cells.back().front());
}

/// Whether the line just above the first whole row is a row whose first value is spoilt, and no title.
bool is_damaged_first_row(const Cells& cells, bool follows_heading) {
  if (cells.empty() || !looks_numeric(cells.back())) return false;
  const Cells placeholders{"NaN", "nan", "NA", "N/A", "n/a", "inf", "Inf", "Infinity", "-"};
  return follows_heading || std::count(placeholders.begin(), placeholders.end(), cells.front()) > 0;
}

char separator_of(const std::vector<TextLine>& lines) {
  char best = ',';
  long most = 0;
  for (const char separator : {';', '\t', '|', ' ', ','}) {
    const long rows = std::count_if(lines.begin(), lines.end(), [&](const TextLine& line) {
      return is_row(split(line.text, separator));
    });
    if (rows > most) std::tie(best, most) = std::pair{separator, rows};
  }
  return best;
}

/// As in 1,200 or 12.500.000, where the mark may group thousands.
bool may_group_thousands(std::string cell, char mark) {
  if (cell.starts_with('-') || cell.starts_with('+')) cell.erase(0, 1);
  const std::size_t first = cell.find(mark);
  if (first == 0 || first > 3 || cell[0] == '0') return false;
  std::size_t at = first;
  while (at < cell.size() && cell[at] == mark) {
    if (at + 4 > cell.size() || !std::all_of(&cell[at + 1], &cell[at + 4], is_digit)) return false;
    at += 4;
  }
  return at == cell.size() || cell[at] == '.' || cell[at] == ',';
}

/// A mark is the decimal one if some number has it where it cannot group thousands.
char decimal_mark_of(const std::vector<std::pair<int, Cells>>& rows, const NumberTable& table) {
  std::optional<std::pair<int, std::string>> doubtful_comma;
  bool point_is_decimal = false;
  bool comma_is_decimal = false;
  for (const auto& [line, cells] : rows) {
    for (const std::string& cell : cells) {
      point_is_decimal =
          point_is_decimal || (cell.find('.') != std::string::npos && !may_group_thousands(cell, '.'));
      if (cell.find(',') == std::string::npos) continue;
      comma_is_decimal = comma_is_decimal || !may_group_thousands(cell, ',');
      if (!doubtful_comma) doubtful_comma = {line, cell};
    }
  }
  if (point_is_decimal == comma_is_decimal && doubtful_comma) {
    table.fail(doubtful_comma->first,
               fmt::format("the comma in '{}' may be a decimal mark or may group thousands; say which with "
                           "decimal = \",\" or decimal = \".\"",
                           doubtful_comma->second));
  }
  return comma_is_decimal ? ',' : '.';
}

std::optional<double> number_in(std::string cell, char decimal_mark) {
  for (const char grouping : {decimal_mark == '.' ? ',' : '.', ' ', '\''}) {
    if (cell.find(grouping) == std::string::npos) continue;
    if (!may_group_thousands(cell, grouping)) return std::nullopt;
    std::erase(cell, grouping);
  }
  std::replace(cell.begin(), cell.end(), ',', '.');
  double value = 0;
  const char* end = cell.data() + cell.size();
  const auto [stop, fault] = std::from_chars(cell.data() + (cell.starts_with('+') ? 1 : 0), end, value);
  return fault == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

}  // namespace

NumberTable read_number_table(const std::filesystem::path& file, std::optional<char> decimal_mark,
                              const Location& named_at) {
  const std::vector<TextLine> lines = lines_of(read_text_file(file, named_at));
  const char separator = separator_of(lines);
  NumberTable table{file.string(), {}, {}};
  std::vector<std::pair<int, Cells>> rows;
  const TextLine* interruption = nullptr;
  const TextLine* suspect = nullptr;
  bool follows_heading = false;
  const std::string damaged = "this row has a missing value, or one that is not a number";
  for (const TextLine& line : lines) {
    const Cells cells = split(line.text, separator);
    if (is_row(cells)) {
      if (suspect != nullptr) table.fail(suspect->number, damaged + "; if it is a title, start it with #");
      if (interruption != nullptr)
        table.fail(interruption->number, "this line is neither a row of numbers nor a comment");
      rows.emplace_back(line.number, cells);
    } else if (is_damaged_row(cells, !rows.empty())) {
      table.fail(line.number, damaged);
    } else if (rows.empty()) {
      if (!cells.empty()) {
        suspect = is_damaged_first_row(cells, follows_heading) ? &line : nullptr;
        // With spaces for separators, any title has several cells.
        follows_heading =
            separator != ' ' && cells.size() >= 2 && std::none_of(cells.begin(), cells.end(), looks_numeric);
      }
      const Cells heading = split(cells.empty() ? line.comment : line.text + line.comment, separator);
      if (!heading.empty()) table.headings.insert(table.headings.begin(), heading);
    } else if (!cells.empty() && interruption == nullptr) {
      interruption = &line;
    }
  }
  if (rows.empty())
    table.fail(0,
               "there is no row of two or more numbers and nothing else; remove any column that is empty or "
               "holds text, and put units in the heading");
  table.headings.resize(std::min<std::size_t>(table.headings.size(), 3));

  const char mark = decimal_mark ? *decimal_mark : decimal_mark_of(rows, table);
  for (const auto& [line, cells] : rows) {
    if (cells.size() != rows.front().second.size()) {
      table.fail(line, fmt::format("this row has {} values, but the first has {}", cells.size(),
                                   rows.front().second.size()));
    }
    NumberRow& row = table.rows.emplace_back(NumberRow{line, {}});
    for (const std::string& cell : cells) {
      const std::optional<double> value = number_in(cell, mark);
      if (!value) table.fail(line, fmt::format("'{}' is not a finite number", cell));
      row.values.push_back(*value);
    }
  }
  return table;
}

}  // namespace eddy2d
