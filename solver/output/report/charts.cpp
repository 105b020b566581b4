#include "output/report/charts.h"

#include <fmt/core.h>

#include <map>
#include <set>

#include "base/invariant.h"
#include "output/report/evenly_spread.h"
#include "output/report/markup.h"
#include "output/terminal/number_text.h"

namespace eddy2d {
namespace {

constexpr double left = 62;
constexpr double right = 394;
constexpr double top = 12;
constexpr double bottom = 200;

/// The ratio of an axis's ends from which it may be logarithmic.
constexpr double logarithmic_span = 100;
/// The step is rounded down to 1, 2 or 5, so this gives an axis two to seven ticks.
constexpr double least_steps = 2.5;
/// A relative difference that is rounding: it loses no tick at an end, and is no variation to draw.
constexpr double rounding = 1e-9;
/// More would crowd a chart.
constexpr std::size_t most_marked_points = 40;
constexpr int most_curves = 12;
/// Two for each unit of a chart's width. A longer curve keeps the extremes of each stretch.
constexpr std::size_t most_curve_points = 700;
/// Nobody looks at more, and with the pictures they keep a page under 10 MB.
constexpr int most_charts = 36;
constexpr std::size_t most_chart_bytes = 1'200'000;
/// Two values that are each within their error of one constant differ by no more than this many errors.
constexpr double errors_of_noise = 2;

struct ChartPoint {
  double x = 0;
  double y = 0;
  const Value* value = nullptr;

  [[nodiscard]] double error() const { return value->error.value_or(0); }
};

struct ChartCurve {
  std::string label;
  std::vector<ChartPoint> points;
};

/// The curves of one result.
struct ChartData {
  std::string title;
  std::string x_name;
  std::vector<ChartCurve> curves{};
  std::map<std::string, std::size_t> index_of_label{};

  void add(const std::string& label, double x, const Value& value) {
    const auto add_part = [&](const std::string& part, double y) {
      const auto [found, is_new] = index_of_label.try_emplace(label + part, curves.size());
      if (is_new) curves.push_back({label + part, {}});
      curves[found->second].points.push_back({x, y, &value});
    };
    add_part(value.is_complex ? "real" : "", value.value.real());
    if (value.is_complex) add_part("imaginary", value.value.imag());
  }

  [[nodiscard]] bool varies() const {
    return std::ranges::any_of(curves, [](const ChartCurve& curve) {
      const ChartPoint& first = curve.points.front();
      return std::ranges::any_of(curve.points, [&](const ChartPoint& point) {
        return point.x != first.x &&
               std::abs(point.y - first.y) >
                   errors_of_noise * std::max(point.error(), first.error()) + rounding * std::abs(first.y);
      });
    });
  }
};

class ChartAxis {
 public:
  ChartAxis(double low, double high, bool is_logarithmic, double start, double end)
      : is_logarithmic_(is_logarithmic), low_(warped(low)), high_(warped(high)), start_(start), end_(end) {}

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

std::vector<ChartPoint> thinned(std::vector<ChartPoint> points) {
  std::ranges::stable_sort(points, {}, &ChartPoint::x);
  if (points.size() <= most_curve_points) return points;
  const long stretches = most_curve_points / 2;
  std::vector<ChartPoint> kept{points.front()};
  for (long i = 0; i < stretches; ++i) {
    const auto [least, greatest] = std::ranges::minmax_element(
        points.begin() + i * std::ssize(points) / stretches,
        points.begin() + (i + 1) * std::ssize(points) / stretches, {}, &ChartPoint::y);
    kept.insert(kept.end(), {*std::min(least, greatest), *std::max(least, greatest)});
  }
  kept.push_back(points.back());
  return kept;
}

/// Whether the places rise by factors rather than by steps.
bool is_geometric(const std::vector<ChartPoint>& points) {
  const double low = points.front().x;
  const double high = points.back().x;
  const double middle = points[points.size() / 2].x;
  return low > 0 && high >= logarithmic_span * low && middle < (low + high) / 4;
}

std::string grid_lines(const ChartAxis& x, const ChartAxis& y, const std::string& x_name) {
  std::string svg;
  for (const double tick : x.ticks()) {
    svg += fmt::format("<path class='rule' d='M{0:.1f} {1}V{2}'/><text x='{0:.1f}' y='{3}'>{4:g}</text>",
                       x.place(tick), top, bottom, bottom + 15, tick);
  }
  for (const double tick : y.ticks()) {
    svg += fmt::format(
        "<path class='rule' d='M{1} {0:.1f}H{2}'/><text class='y' x='{3}' y='{0:.1f}' dy='4'>{4:g}</text>",
        y.place(tick), left, right, left - 5, tick);
  }
  return svg + fmt::format("<text x='{}' y='{}'>{}</text>", (left + right) / 2, bottom + 32, escaped(x_name));
}

/// The hover texts are a line for each point of the polyline.
std::string curve_as_svg(const ChartCurve& curve, const ChartAxis& x, const ChartAxis& y,
                         const std::string& colour, int digits) {
  const auto at = [&](const ChartPoint& point, double errors) {
    return fmt::format("{:.1f},{:.1f} ", x.place(point.x), y.place(point.y + errors * point.error()));
  };
  std::string line;
  std::string band;
  std::string texts;
  std::string marks;
  for (const ChartPoint& point : curve.points) {
    line += at(point, 0);
    band = at(point, -1).append(band).append(at(point, 1));
    texts += fmt::format("{:g}: {}\n", point.x, with_error_bar(*point.value, digits));
    if (curve.points.size() <= most_marked_points)
      marks += fmt::format("<circle cx='{:.1f}' cy='{:.1f}' r='2.5'/>", x.place(point.x), y.place(point.y));
  }
  return fmt::format(
      "<g style='color:{}'><polygon class='band' points='{}'/><polyline points='{}' data-label='{}' "
      "data-texts='{}'/>{}</g>",
      colour, band, line, escaped(curve.label), texts, marks);
}

std::string chart_as_html(ChartData data, const std::string& unit, int digits) {
  std::vector<ChartCurve> curves;
  Box box;
  for (const int index : evenly_spread(count_of(data.curves), most_curves)) {
    curves.push_back({data.curves[index].label, thinned(std::move(data.curves[index].points))});
    for (const ChartPoint& point : curves.back().points) {
      box.include({point.x, point.y - point.error()});
      box.include({point.x, point.y + point.error()});
    }
  }
  if (!(box.high.x > box.low.x && box.high.y > box.low.y)) return "";
  const bool is_x_logarithmic = box.low.x > 0 && is_geometric(curves.front().points);
  const bool is_y_logarithmic =
      is_x_logarithmic && box.low.y > 0 && box.high.y >= logarithmic_span * box.low.y;
  const ChartAxis x(box.low.x, box.high.x, is_x_logarithmic, left, right);
  const ChartAxis y(box.low.y, box.high.y, is_y_logarithmic, bottom, top);
  std::string svg = grid_lines(x, y, data.x_name);
  std::string legend;
  for (int index = 0; index < count_of(curves); ++index) {
    // Steps of the golden angle keep hues apart.
    const std::string colour = fmt::format("hsl({},70%,38%)", (215 + 137 * index) % 360);
    svg += curve_as_svg(curves[index], x, y, colour, digits);
    if (!curves[index].label.empty())
      legend += fmt::format(" <span style='color:{}'>— {}</span>", colour, escaped(curves[index].label));
  }
  if (curves.size() < data.curves.size())
    legend += fmt::format(" ({} of {} curves)", curves.size(), data.curves.size());
  return fmt::format(
      "<figure class='chart' data-x='{}' data-unit='{}'><figcaption><b>{} ({})</b>{}</figcaption>"
      "<svg viewBox='0 0 420 238'>{}</svg></figure>\n",
      escaped(data.x_name), escaped(unit), escaped(data.title), escaped(unit), legend, svg);
}

/// Empty without a sweep.
std::string most_varied_parameter(const Results& results) {
  std::string along;
  std::size_t most = 0;
  for (const std::string& name : results.swept) {
    std::set<double> values;
    for (const ResultPoint& point : results.points) values.insert(point.parameter(name));
    if (values.size() > most) std::tie(most, along) = std::pair{values.size(), name};
  }
  return along;
}

/// Of points that all have a time, and then `along` is empty, or of which none has.
ChartData over_points(const Results& results, const Points& points, const std::string& name,
                      const std::string& along) {
  ChartData data{name, along.empty() ? "time (s)" : along};
  for (const ResultPoint* point : points) {
    const Value* value = point->find(name);
    if (value == nullptr) continue;
    std::string label;
    for (const std::string& other : results.swept) {
      if (other != along) label += fmt::format("{} = {:g} ", other, point->parameter(other));
    }
    data.add(label, along.empty() ? point->time.value_or(0) : point->parameter(along), *value);
  }
  return data;
}

enum class ChartSection { headline, others };

class ChartList {
 public:
  explicit ChartList(const Results& results)
      : results_(results), points_(untimed_and_timed(results)), along_(most_varied_parameter(results)) {}

  void add_result(const Value& kind, ChartSection section) {
    if (!listed_.insert(kind.name()).second || !charts_.are_all) return;
    if (!along_.empty()) add(over_points(results_, points_[0], kind.name(), along_), kind.unit, section);
    add(over_points(results_, points_[1], kind.name(), ""), kind.unit, section);
  }

  void add_lines(const ResultPoint& point) {
    const std::string place = place_of(results_, point);
    std::map<std::string, ChartData> by_name;
    for (const Value& value : point.line_values) {
      EDDY2D_ASSERT(value.on_line.has_value(), "a line's value has its place");
      const ChartData empty{value.name() + (place.empty() ? "" : " at " + place), "distance (m)"};
      by_name.try_emplace(value.name(), empty)
          .first->second.add("", value.on_line.value_or(LinePlace()).distance, value);
    }
    for (const auto& [name, data] : by_name)
      add(data, data.curves[0].points[0].value->unit, ChartSection::headline);
  }

  Charts take() { return std::move(charts_); }

 private:
  void add(const ChartData& data, const std::string& unit, ChartSection section) {
    if (!data.varies()) return;
    const std::string html = chart_as_html(data, unit, digits_worth_showing(results_.tolerance));
    if (++count_ > most_charts || (bytes_ += html.size()) > most_chart_bytes) {
      charts_.are_all = false;
    } else if (section == ChartSection::others) {
      charts_.others += html;
    } else {
      (charts_.first.empty() ? charts_.first : charts_.headline) += html;
    }
  }

  const Results& results_;
  std::array<Points, 2> points_;
  std::string along_;
  std::set<std::string> listed_;
  int count_ = 0;
  std::size_t bytes_ = 0;
  Charts charts_;
};

}  // namespace

Charts charts_of(const Results& results, const ResultKinds& headlines) {
  ChartList list(results);
  for (const Value* kind : headlines) list.add_result(*kind, ChartSection::headline);
  if (!results.points.empty()) list.add_lines(results.points.back());
  for (const Points& points : untimed_and_timed(results)) {
    const ResultGroups groups(results, points);
    for (const ResultKinds* kinds : {&groups.chosen, &groups.main, &groups.by_region}) {
      for (const Value* kind : *kinds) list.add_result(*kind, ChartSection::others);
    }
  }
  return list.take();
}

}  // namespace eddy2d
