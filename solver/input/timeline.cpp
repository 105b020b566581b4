#include "input/timeline.h"

#include <fmt/core.h>

namespace eddy2d {
namespace {

constexpr int samples = 1 << 16;
constexpr std::size_t most_breaks = 1'000'000;
/// Times closer than this share of the run are one time, apart only by rounding.
constexpr double same_time = 1e-12;

/// Not a round number, so that samples do not fall in step with a source.
double sample_time(int index, double end) { return std::min(end, index * end / (samples - 0.618)); }

void find_breaks(const Expression& source, double end, const Location& where, std::vector<Break>& breaks) {
  double start = 0;
  std::uint64_t branches = source.branches(start);
  for (int index = 1; index <= samples; ++index) {
    const double stop = sample_time(index, end);
    while (source.branches(stop) != branches) {
      Break found{start, stop};
      while (found.after - found.before > 1e-15 * end) {
        const double middle = (found.before + found.after) / 2;
        (source.branches(middle) == branches ? found.before : found.after) = middle;
      }
      breaks.push_back(found);
      if (breaks.size() > most_breaks)
        throw InputError(where, fmt::format("the sources switch more than {} times", most_breaks));
      start = found.after;
      branches = source.branches(start);
    }
    start = stop;
  }
}

void find_peaks(const Expression& source, double end, std::vector<Peak>& peaks) {
  std::vector<double> values(samples);
  for (int index = 0; index < samples; ++index) values[index] = source.sample(sample_time(index, end));
  const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
  for (int i = 1; i + 1 < samples; ++i) {
    const double rise = values[i] - values[i - 1];
    const double fall = values[i] - values[i + 1];
    if (!(rise * fall > 0) ||
        source.branches(sample_time(i - 1, end)) != source.branches(sample_time(i + 1, end)))
      continue;
    const double width = sample_time(1, end) * std::sqrt((*greatest - *least) / std::abs(rise + fall));
    peaks.push_back({sample_time(i, end), width});
  }
}

/// Widens each break a little, since a source may round its switching time differently, and joins those that
/// meet.
std::vector<Break> joined(std::vector<Break> breaks, double end) {
  std::sort(breaks.begin(), breaks.end(), [](const Break& a, const Break& b) { return a.before < b.before; });
  std::vector<Break> distinct{{0, same_time * end}};
  for (const Break& next : breaks) {
    if (next.before - distinct.back().after > 100 * same_time * end)
      distinct.push_back({next.before - same_time * end, 0});
    distinct.back().after = next.after + same_time * end;
  }
  return distinct;
}

}  // namespace

Timeline make_timeline(std::vector<double> output_times, const std::vector<Expression>& sources,
                       const Location& where) {
  Timeline timeline{std::move(output_times), {}, {}};
  const double end = timeline.end();
  for (const Expression& source : sources) {
    find_breaks(source, end, where, timeline.breaks);
    find_peaks(source, end, timeline.peaks);
  }
  timeline.breaks = joined(std::move(timeline.breaks), end);
  std::sort(timeline.peaks.begin(), timeline.peaks.end(),
            [](const Peak& a, const Peak& b) { return a.time < b.time; });

  for (const Peak& peak : timeline.peaks)
    timeline.shortest_time = std::min(timeline.shortest_time, peak.width);
  const auto jumps = [&](const Break& at) {
    return at.before == 0 || std::any_of(sources.begin(), sources.end(), [&](const Expression& source) {
             return std::abs(source.sample(at.after) - source.sample(at.before)) >
                    1e-3 * std::abs(source.sample(at.before));
           });
  };
  auto next = timeline.breaks.begin();
  double last_jump = 0;
  for (const double time : timeline.output_times) {
    for (; next != timeline.breaks.end() && next->after < time; ++next) {
      if (jumps(*next)) last_jump = next->before;
    }
    if (time > 0) timeline.shortest_time = std::min(timeline.shortest_time, time - last_jump);
  }
  return timeline;
}

}  // namespace eddy2d
