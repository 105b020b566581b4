#include "import/femm/femm_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/limits.h"
#include "base/numbers.h"
#include "import/plain_text.h"
#include "text/spaces.h"

namespace eddy2d::femm {
namespace {

/// Doubles hold every whole number up to this.
constexpr double largest_whole = 1e15;

double checked_number(const std::string& text, const Location& where) {
  const std::optional<double> number = number_in(text);
  if (!number) throw InputError(where, fmt::format("'{}' is no number of a sensible size", excerpt_of(text)));
  return *number;
}

std::string between_quotes(std::string_view text) {
  const std::size_t first = text.find('"');
  if (first == std::string_view::npos) return std::string(text);
  return std::string(text.substr(first + 1, text.rfind('"') - first - 1));
}

Row row_of(std::string_view line, const Location& where) {
  const std::size_t quote = std::min(line.find('"'), line.size());
  Row row{{}, between_quotes(line.substr(quote)), where};
  const std::string cells = with_plain_spaces(std::string(line.substr(0, quote)));
  for (std::size_t start = cells.find_first_not_of(" \t"); start != std::string::npos;) {
    const std::size_t end = cells.find_first_of(" \t", start);
    row.cells.push_back(cells.substr(start, end - start));
    start = cells.find_first_not_of(" \t", end);
  }
  return row;
}

void read_rows(const std::string& key, TextLines& lines, Keys::Value& value) {
  const double count = checked_number(value.text, value.where);
  const int most = key == "BHPOINTS" ? limits::femm_properties : limits::drawing_curves;
  if (count < 0 || count > most || count != std::round(count))
    throw InputError(value.where, fmt::format("this table may have from 0 to {} rows", most));
  while (count_of(value.rows) < count) {
    const std::optional<std::string_view> line = lines.next_filled();
    if (!line || line->starts_with('[') || line->starts_with('<'))
      throw InputError(value.where,
                       fmt::format("this table ends after {} of its {} rows", value.rows.size(), count));
    value.rows.push_back(row_of(*line, lines.where()));
  }
}

/// FEMM escapes the line breaks of a comment, but scripts that write models may not.
void read_rest_of_comment(TextLines& lines, Keys::Value& value) {
  while (value.text.starts_with('"') && (value.text.size() == 1 || !value.text.ends_with('"'))) {
    const std::optional<std::string_view> line = lines.next_filled();
    if (!line || line->starts_with('['))
      throw InputError(value.where, "this comment lacks its closing quote");
    value.text += " " + std::string(*line);
  }
}

}  // namespace

double Row::number(std::size_t column, std::optional<double> fallback) const {
  if (column < cells.size()) return checked_number(cells[column], where);
  if (!fallback) throw InputError(where, fmt::format("this row needs {} numbers at least", column + 1));
  return *fallback;
}

long Row::whole(std::size_t column, std::optional<double> fallback) const {
  const double value = number(column, fallback);
  if (value != std::round(value) || std::abs(value) > largest_whole)
    throw InputError(where, fmt::format("number {} of this row must be a whole one", column + 1));
  return std::lround(value);
}

Keys::Value& Keys::add(const std::string& key, const Value& value) {
  const auto [found, is_new] = values_.try_emplace(key, value);
  if (!is_new && (found->second.text != value.text || !found->second.rows.empty()))
    throw InputError(value.where, "this key was given before, at " + found->second.where.text());
  return found->second;
}

std::optional<Keys::Value> Keys::take(const std::string& key) {
  auto found = values_.extract(in_capitals(key));
  return found ? std::optional(std::move(found.mapped())) : std::nullopt;
}

double Keys::number(const std::string& key, double fallback) {
  const std::optional<Value> value = take(key);
  return value ? checked_number(value->text, value->where) : fallback;
}

int Keys::choice(const std::string& key, int count) {
  const double value = number(key);
  if (value < 0 || value >= count || value != std::round(value))
    throw InputError(where, fmt::format("{} = {:g} is not known; FEMM has 0 to {}", key, value, count - 1));
  return static_cast<int>(value);
}

std::string Keys::text(const std::string& key) { return between_quotes(take(key).value_or(Value()).text); }

std::vector<Row> Keys::rows(const std::string& key) { return take(key).value_or(Value()).rows; }

void Keys::warn_of_unread(std::vector<std::string>& warnings) const {
  for (const auto& [key, value] : values_)
    warnings.push_back(
        fmt::format("{}: the key '{}' is not known, and has no effect", value.where.text(), excerpt_of(key)));
}

File parse_file(const std::string& text, const std::string& name) {
  File file{Keys({name})};
  const std::map<std::string, std::vector<Keys>*> lists{{"BEGINPOINT", &file.point_properties},
                                                        {"BEGINBDRY", &file.edge_properties},
                                                        {"BEGINBLOCK", &file.materials},
                                                        {"BEGINCIRCUIT", &file.circuits}};
  Keys* property = nullptr;
  TextLines lines(text, name);
  while (const std::optional<std::string_view> line = lines.next_filled()) {
    const std::size_t close = line->find(line->front() == '[' ? ']' : '>');
    if (in_capitals(*line).starts_with("FREQUENCY"))
      throw InputError(lines.where(),
                       "this is the format of FEMM before version 3; open it in FEMM and save it again");
    if ((line->front() != '[' && line->front() != '<') || close == std::string_view::npos)
      throw InputError(lines.where(),
                       fmt::format("a key of a FEMM model should stand here, not '{}'", excerpt_of(*line)));
    const std::string key = in_capitals(without_margins(line->substr(1, close - 1)));
    if (key == "SOLUTION") break;
    if (const auto list = lists.find(key); list != lists.end()) {
      if (count_of(*list->second) == limits::femm_properties)
        throw InputError(lines.where(), fmt::format("a model may have {} properties of one kind at most",
                                                    limits::femm_properties));
      property = &list->second->emplace_back(lines.where());
    } else if (key.starts_with("END")) {
      property = nullptr;
    } else {
      const std::string_view rest = without_margins(line->substr(close + 1));
      Keys* const owner = line->front() == '[' ? &file.top : property;
      if (owner == nullptr || !rest.starts_with('='))
        throw InputError(lines.where(), "this key lacks its '=', or belongs to no property");
      Keys::Value& value = owner->add(key, {std::string(without_margins(rest.substr(1))), lines.where()});
      if (key == "COMMENT") read_rest_of_comment(lines, value);
      if (key.starts_with("NUM") || key == "BHPOINTS") read_rows(key, lines, value);
    }
  }
  return file;
}

}  // namespace eddy2d::femm
