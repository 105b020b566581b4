#include "output/report/overview.h"

#include <fmt/core.h>

#include "output/report/markup.h"
#include "output/terminal/number_text.h"

namespace eddy2d {
namespace {

/// The first of these that a point has is its main loss.
constexpr std::array main_losses{"mean_loss", "dissipated_energy", "loss"};
/// Losses that are no part of that one.
constexpr std::array further_losses{"hysteresis_loss", "hysteresis_energy", "ring_loss"};

/// Warm colours for windings, greys for iron, and cool ones for other conductors. By PartRole.
const std::array<std::vector<const char*>, 6> role_colours{{
    {"#e07b28", "#2f9e62", "#8e5bc4", "#d9b310", "#d6549b", "#8c5a2b"},
    {"#d43d3d", "#3b6fd4", "#a12a5e", "#27408b"},
    {"#f0a65a", "#c9c94a", "#e58f8f"},
    {"#9aa3ad", "#6f7985", "#c0c6cd", "#8a8078"},
    {"#5bb8d4", "#2a8c96", "#9ad0c2", "#4a7fb5"},
    {"#fbfcfd"},
}};
/// So few magnets are told apart by their regions, which are often the north and the south poles.
constexpr int most_named_magnets = 4;
constexpr std::size_t most_listed_regions = 3;

/// As engineers write it: 393.0 µH.
Value with_prefix(Value value) {
  constexpr std::array prefixes{"p", "n", "µ", "m", "", "k", "M", "G"};
  constexpr int without_prefix = 4;
  constexpr std::array units{"W",  "J",   "A", "V", "H",   "T",    "N",   "N m",
                             "Wb", "ohm", "s", "m", "A/m", "A/m²", "A/Wb"};
  const double size = std::max(std::abs(value.value), value.error.value_or(0));
  if (size == 0 || std::find(units.begin(), units.end(), value.unit) == units.end()) return value;
  const int thousands = std::clamp(static_cast<int>(std::floor(std::log10(size) / 3)), -without_prefix,
                                   count_of(prefixes) - 1 - without_prefix);
  const double factor = std::pow(1000.0, -thousands);
  value.value *= factor;
  if (value.error) *value.error *= factor;
  value.unit = prefixes[thousands + without_prefix] + (value.unit == "ohm" ? "Ω" : value.unit);
  return value;
}

std::string card_of(const Value& exact, int digits) {
  const Value value = with_prefix(exact);
  const RoundedValue text = rounded(value, digits);
  const std::string unit = value.unit == "1" ? "" : escaped(value.unit);
  const std::string error =
      text.error.empty() ? "error not estimated" : fmt::format("± {:g} {}", std::stod(text.error), unit);
  return fmt::format("<div class='card{}'><span>{}</span><b>{} <small>{}</small></b><span>{}{}</span></div>",
                     value.meets_tolerance ? "" : " missed", escaped(value.name()), text.value, unit, error,
                     value.meets_tolerance ? "" : ", above the tolerance");
}

struct LossBar {
  std::string label;
  Value value;
};

std::vector<LossBar> loss_bars(const Device& device, const ResultPoint& point, const Value& total) {
  std::vector<LossBar> bars;
  const auto add = [&](const std::string& label, const std::optional<Value>& value) {
    if (value && value->unit == total.unit && value->value.real() > value->error.value_or(0))
      bars.push_back({label, *value});
  };
  std::vector<RegionRow> rows = folded_regions(device, point, total.quantity);
  for (const std::string& cage : device.cages) {
    if (device.part(cage) == nullptr) rows.push_back({cage, {cage}});
  }
  for (const RegionRow& row : rows) {
    add(row.label, row.value(point, total.quantity));
    // It is part of a harmonic loss, but a periodic state gives it apart.
    if (total.quantity == "mean_loss") add(row.label + ", loss angle", row.value(point, "loss_angle_loss"));
  }
  for (const std::string quantity : further_losses) {
    for (const RegionRow& row : rows)
      add(row.label + ", " + quantity.substr(0, quantity.find('_')), row.value(point, quantity));
  }
  std::ranges::stable_sort(bars, std::greater(), [](const LossBar& bar) { return bar.value.value.real(); });
  return bars;
}

std::string bars_as_html(const std::vector<LossBar>& bars, int digits) {
  double sum = 0;
  for (const LossBar& bar : bars) sum += bar.value.value.real();
  std::string html = "<table class='bars'>";
  for (const auto& [label, value] : bars) {
    html += fmt::format(
        "<tr><th>{}</th><td><i style='width:{:.1f}%'></i></td><td>{:.1f} %</td><td>{} {}</td></tr>",
        escaped(label), 100 * value.value.real() / bars.front().value.value.real(),
        100 * value.value.real() / sum, with_error_bar(value, digits), escaped(value.unit));
  }
  return html + "</table>";
}

/// Halfway to white.
std::string paler(const std::string& colour) {
  constexpr unsigned long halved_channels = 0x7F7F7F;
  constexpr unsigned long half_white = 0x808080;
  return fmt::format("#{:06x}",
                     ((std::stoul(colour.substr(1), nullptr, 16) >> 1U) & halved_channels) + half_white);
}

struct LegendEntry {
  std::string label;
  std::string colour;
  std::vector<std::string> regions{};
  bool has_return = false;
};

std::string entry_as_html(const LegendEntry& entry) {
  std::string regions;
  for (const std::string& region : entry.regions) regions += (regions.empty() ? "" : ", ") + region;
  if (entry.regions.size() > most_listed_regions) regions = fmt::format("{} regions", entry.regions.size());
  const std::string swatch =
      "<i style='background:" + entry.colour + "'></i>" +
      (entry.has_return ? "<i style='background:" + paler(entry.colour) + "'></i>" : "");
  return fmt::format("<li>{}<b>{}</b> {}</li>", swatch, escaped(entry.label),
                     regions == entry.label ? "" : escaped(regions));
}

}  // namespace

std::string headline_cards(const Results& results, const ResultKinds& kinds, const Points& points) {
  std::string html;
  for (const Value* kind : kinds) {
    const auto has_it = [&](const ResultPoint* point) { return point->find(kind->name()) != nullptr; };
    const auto point = std::ranges::find_if(points, has_it);
    if (point != points.end())
      html += card_of((**point)[kind->name()], digits_worth_showing(results.tolerance));
  }
  return "<div class='cards'>" + html + "</div>\n";
}

std::string loss_chart(const Results& results, const Points& points) {
  for (const std::string quantity : main_losses) {
    for (const ResultPoint* point : points) {
      const Value* total = point->find("total." + quantity);
      if (total == nullptr) continue;
      const std::vector<LossBar> bars = loss_bars(results.device, *point, *total);
      if (bars.empty()) return "";
      return fmt::format("<h3>Where the loss is{}</h3>{}\n", total->unit == "J" ? ", since t = 0" : "",
                         bars_as_html(bars, digits_worth_showing(results.tolerance)));
    }
  }
  return "";
}

Legend legend_of(const Device& device) {
  const bool names_magnets =
      std::ranges::count(device.parts, PartRole::magnet, &DevicePart::role) <= most_named_magnets;
  Legend legend;
  std::map<PartRole, std::vector<LegendEntry>> entries;
  for (const DevicePart& part : device.parts) {
    std::string label = part.material;
    if (part.role == PartRole::winding) label = fmt::format("winding {} ({})", part.winding, part.material);
    if (part.role == PartRole::source) label = fmt::format("source ({})", part.material);
    std::vector<LegendEntry>& of_role = entries[part.role];
    auto entry = std::ranges::find(of_role, label, &LegendEntry::label);
    if (entry == of_role.end() || (part.role == PartRole::magnet && names_magnets)) {
      const std::vector<const char*>& colours = role_colours[static_cast<int>(part.role)];
      entry = of_role.insert(of_role.end(), {label, colours[of_role.size() % colours.size()]});
    }
    entry->regions.push_back(part.name);
    entry->has_return = entry->has_return || part.is_return;
    legend.colours[part.name] = part.is_return ? paler(entry->colour) : entry->colour;
  }
  for (const auto& [role, of_role] : entries) {
    for (const LegendEntry& entry : of_role) legend.html += entry_as_html(entry);
  }
  if (std::ranges::any_of(device.parts, &DevicePart::is_return))
    legend.html += "<li>Return sides are paler.</li>";
  legend.html = "<ul class='legend'>" + legend.html + "</ul>";
  return legend;
}

}  // namespace eddy2d
