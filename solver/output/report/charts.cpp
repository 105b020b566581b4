#include "output/report/charts.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/invariant.h"
#include "output/files/result_files.h"
#include "output/report/markup.h"

namespace eddy2d {
namespace {

constexpr double left = 70;
constexpr double right = 400;
constexpr double top = 12;
constexpr double bottom = 200;

/// The ratio of an axis's ends from which it is logarithmic.
constexpr double logarithmic_span = 100;
/// The step is rounded down to 1, 2 or 5, so this gives an axis two to seven ticks.
constexpr double least_steps = 2.5;
/// A relative difference that is rounding: it loses no tick at an end, and is no variation to draw.
constexpr double rounding = 1e-9;
/// More would crowd a chart.
constexpr std::size_t most_marked_points = 40;
constexpr int most_legend_entries = 12;
/// Two values that are each within their error of one constant differ by no more than this many errors.
constexpr double errors_of_noise = 2;

using Curves = std::map<std::string, std::vector<Vec2>>;

/// Logarithmic where the values are positive and span two decades or more.
class Axis {
 public:
  Axis(double low, double high, double start, double end)
      : is_logarithmic_(low > 0 && high >= logarithmic_span * low),
        low_(warped(low)),
        high_(warped(high)),
        start_(start),
        end_(end) {}

  [[nodiscard]] double place(double value) const {
    return std::lerp(start_, end_, (warped(value) - low_) / (high_ - low_));
  }

  [[nodiscard]] std::vector<double> ticks() const {
    const double decade = std::pow(10, std::floor(std::log10((high_ - low_) / least_steps)));
    const double leading = (high_ - low_) / least_steps / decade;
    const double step = std::max(decade * (leading >= 5   ? 5
                                           : leading >= 2 ? 2
                                                          : 1),
                                 is_logarithmic_ ? 1.0 : 0.0);
    std::vector<double> values;
    for (long i = std::lround(std::ceil(low_ / step - rounding));
         static_cast<double>(i) <= high_ / step + rounding; ++i) {
      values.push_back(is_logarithmic_ ? std::pow(10, static_cast<double>(i) * step)
                                       : static_cast<double>(i) * step);
    }
    return values;
  }

 private:
  [[nodiscard]] double warped(double value) const { return is_logarithmic_ ? std::log10(value) : value; }

  bool is_logarithmic_;
  double low_;
  double high_;
  double start_;
  double end_;
};

/// Empty if nothing varies by more than `noise`.
std::string chart(const std::string& title, const std::string& x_name, const Curves& curves, double noise) {
  Box box;
  double variation = 0;
  for (const auto& [label, points] : curves) {
    for (const Vec2 point : points) {
      box.include(point);
      variation = std::max(variation, std::abs(point.y - points.front().y));
    }
  }
  if (!(box.high.x > box.low.x) || !(variation > noise + rounding * std::abs(box.high.y))) return "";
  EDDY2D_ASSERT(box.high.y > box.low.y, "values that vary span an axis");
  const Axis x(box.low.x, box.high.x, left, right);
  const Axis y(box.low.y, box.high.y, bottom, top);
  std::string svg;
  for (const double tick : x.ticks()) {
    svg += fmt::format(
        "<path d='M{0:.1f} {1}V{2}' stroke='#ddd'/><text x='{0:.1f}' y='{3}' "
        "text-anchor='middle'>{4:g}</text>",
        x.place(tick), top, bottom, bottom + 15, tick);
  }
  for (const double tick : y.ticks()) {
    svg += fmt::format(
        "<path d='M{1} {0:.1f}H{2}' stroke='#ddd'/><text x='{3}' y='{0:.1f}' dy='4' "
        "text-anchor='end'>{4:g}</text>",
        y.place(tick), left, right, left - 5, tick);
  }
  svg += fmt::format("<text x='{}' y='{}' text-anchor='middle'>{}</text>", (left + right) / 2, bottom + 32,
                     escaped(x_name));
  std::string legend;
  int count = 0;
  for (auto [label, points] : curves) {
    std::sort(points.begin(), points.end(), [](Vec2 a, Vec2 b) { return a.x < b.x; });
    const std::string colour = fmt::format("hsl({},70%,38%)", (215 + 137 * count++) % 360);
    std::string line;
    for (const Vec2 point : points) {
      line += fmt::format("{:.1f},{:.1f} ", x.place(point.x), y.place(point.y));
      if (points.size() <= most_marked_points)
        svg += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='2.5' fill='{}'/>", x.place(point.x),
                           y.place(point.y), colour);
    }
    svg += fmt::format("<polyline points='{}' fill='none' stroke='{}' stroke-width='1.5'/>", line, colour);
    if (!label.empty() && count <= most_legend_entries)
      legend += fmt::format(" <span style='color:{}'>— {}</span>", colour, escaped(label));
  }
  return fmt::format(
      "<figure class='chart'><figcaption><b>{}</b>{}</figcaption><svg viewBox='0 0 420 "
      "238'>{}</svg></figure>\n",
      escaped(title), legend, svg);
}

}  // namespace

std::string charts_of(const Results& results) {
  const auto distinct = [&](const std::string& name) {
    std::set<double> values;
    for (const ResultPoint& point : results.points) values.insert(point.parameter(name));
    return values.size();
  };
  std::string along;
  for (const std::string& name : results.swept) {
    if (!results.problem.has_times() && (along.empty() || distinct(name) > distinct(along))) along = name;
  }
  std::string figures;
  std::vector<const Value*> kinds = distinct_values(results);
  put_chosen_first(kinds, results.chosen);
  for (const Value* kind : kinds) {
    Curves curves;
    double noise = 0;
    for (const ResultPoint& point : results.points) {
      const Value* value = point.find(kind->name());
      if (value == nullptr) continue;
      std::string label;
      for (const std::string& name : results.swept) {
        if (name != along) label += fmt::format("{} = {:g} ", name, point.parameter(name));
      }
      const double x = along.empty() ? point.time.value_or(0) : point.parameter(along);
      curves[label + (value->is_complex ? "real" : "")].push_back({x, value->value.real()});
      if (value->is_complex) curves[label + "imaginary"].push_back({x, value->value.imag()});
      noise = std::max(noise, errors_of_noise * value->error.value_or(0));
    }
    if (results.points.size() > 1)
      figures += chart(fmt::format("{} ({})", kind->name(), kind->unit), along.empty() ? "time (s)" : along,
                       curves, noise);
  }
  return figures;
}

}  // namespace eddy2d
