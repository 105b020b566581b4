#include "import/femm/case_draft.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "import/drawing/geo_writer.h"
#include "input/toml/toml_writing.h"

namespace eddy2d::femm {
namespace {

/// By CaseDraft::Part.
constexpr std::array part_keys{"parameters", "mesh",       "problem",  "accuracy",
                               "materials",  "regions",    "windings", "connections",
                               "boundaries", "potentials", "bodies"};

}  // namespace

std::string UniqueNames::take(const std::string& wish) {
  std::string name = wish;
  while (!taken_.insert(name).second) name = fmt::format("{}_{}", wish, ++last_number_[wish] + 1);
  return name;
}

CaseDraft::Table& CaseDraft::Table::raw(const std::string& key, const std::string& value) {
  *text_ += key + " = " + value + "\n";
  return *this;
}

CaseDraft::Table& CaseDraft::Table::word(const std::string& key, const std::string& value) {
  return raw(key, toml_quoted(value));
}

CaseDraft::Table& CaseDraft::Table::names(const std::string& key, const std::vector<std::string>& values) {
  std::string list;
  for (const std::string& value : values) list += (list.empty() ? "" : ", ") + toml_quoted(value);
  return raw(key, "[" + list + "]");
}

CaseDraft::Table CaseDraft::table(Part part, const std::string& name) {
  std::string& text = parts_[part];
  if (text.empty() || !name.empty())
    text += fmt::format("\n[{}{}]\n", part_keys.at(static_cast<int>(part)),
                        name.empty() ? "" : "." + toml_key(name));
  return Table(text);
}

std::string CaseDraft::add_parameter(const std::string& wish, double value) {
  std::string plain = name_for_gmsh(wish);
  std::ranges::replace_if(
      plain, [](unsigned char letter) { return letter > 'z' || std::isalnum(letter) == 0; }, '_');
  std::string name = parameters_.take(plain);
  table(Part::parameters).number(name, value);
  return name;
}

void CaseDraft::note(const std::string& text) {
  if (said_.insert(text).second) notes.push_back(text);
}

void CaseDraft::warn(const std::string& text) {
  if (said_.insert(text).second) warnings.push_back(text);
}

std::string CaseDraft::text() const {
  std::string whole;
  for (const auto& [part, text] : parts_) whole += text;
  return whole;
}

std::string CaseDraft::number_text(Complex value) {
  if (value.imag() == 0) return fmt::format("{:.15g}", value.real() + 0.0);
  return fmt::format("{{ re = {:.15g}, im = {:.15g} }}", value.real() + 0.0, value.imag());
}

}  // namespace eddy2d::femm
