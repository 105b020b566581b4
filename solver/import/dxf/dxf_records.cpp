#include "import/dxf/dxf_records.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "import/plain_text.h"

namespace eddy2d {
namespace {

constexpr int comment_code = 999;

/// Coordinates, sizes, angles, flags, counts and the direction of the normal.
bool is_number_code(int code) {
  return (code >= 10 && code <= 79) || code == 90 || (code >= 210 && code <= 230);
}

/// Older files write a letter beyond their code page as an escape, "U+" and four hexadecimal digits.
std::string with_letters_unescaped(std::string name) {
  constexpr std::size_t escape_size = 7;
  for (std::size_t at = name.find("\\U+"); at != std::string::npos && at + escape_size <= name.size();
       at = name.find("\\U+", at + 1)) {
    unsigned letter = 0;
    const char* const end = name.data() + at + escape_size;
    if (std::from_chars(name.data() + at + 3, end, letter, 16).ptr != end || letter < 0x80 ||
        (letter >= 0xD800 && letter < 0xE000))
      continue;
    const auto byte = [&](unsigned mark, unsigned shift) {
      return static_cast<char>(mark | ((letter >> shift) & 0x3FU));
    };
    name.replace(at, escape_size,
                 letter < 0x800 ? std::string{byte(0xC0, 6), byte(0x80, 0)}
                                : std::string{byte(0xE0, 12), byte(0x80, 6), byte(0x80, 0)});
  }
  return name;
}

void add_number(int code, std::string value, const Location& where, DxfRecord& record) {
  // Some programs write the decimal mark of their locale.
  std::ranges::replace(value, ',', '.');
  const std::optional<double> number = number_in(value);
  if (number) return record.numbers.push_back({code, *number});
  record.numbers.push_back({code, 0});
  if (record.bad_number.empty())
    record.bad_number =
        fmt::format("line {} has '{}', which is no number of a sensible size", where.line, excerpt_of(value));
}

}  // namespace

double DxfRecord::number(int code) const {
  const auto found = std::ranges::find(numbers, code, &Group::code);
  return found == numbers.end() ? 0 : found->number;
}

int DxfRecord::count(int code) const {
  return static_cast<int>(std::ranges::count(numbers, code, &Group::code));
}

bool DxfRecord::has_flag(unsigned bit) const {
  return std::fmod(std::floor(std::abs(number(70)) / bit), 2) == 1;
}

std::vector<DxfRecord> dxf_records_in(const std::string& text, const std::string& file) {
  std::vector<DxfRecord> records;
  TextLines lines(text, file);
  while (const std::optional<std::string_view> code_text = lines.next_filled()) {
    int code = 0;
    const char* const end = code_text->data() + code_text->size();
    if (const auto [last, fault] = std::from_chars(code_text->data(), end, code);
        last != end || fault != std::errc())
      throw InputError(lines.where(),
                       fmt::format("this is no DXF drawing: a group code should stand here, not '{}'",
                                   excerpt_of(*code_text)));
    const std::string value(lines.next().value_or(""));
    if (code == 0 && in_capitals(value) == "EOF") return records;
    if (code == 0 || code == 9) records.push_back({in_capitals(value), "", "0", {}, lines.where(), ""});
    if (records.empty() || code == comment_code) continue;
    if (code == 2 && records.back().name.empty()) records.back().name = with_letters_unescaped(value);
    if (code == 8 && !value.empty()) records.back().layer = with_letters_unescaped(value);
    if (is_number_code(code)) add_number(code, value, lines.where(), records.back());
  }
  if (records.empty() || records.back().type != "ENDSEC")
    throw InputError({file}, records.empty()
                                 ? "the file is empty"
                                 : "the drawing ends in the middle of a section; is the file cut off?");
  return records;
}

}  // namespace eddy2d
