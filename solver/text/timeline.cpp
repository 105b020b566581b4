// Merges what source_scan.cpp finds in each source into the breaks and peaks that time steps must respect,
// and finds the shortest time from a jump to an output. The rules are our own.

#include "text/timeline.h"

#include "base/invariant.h"
#include "text/source_scan.h"

namespace eddy2d {
namespace {

/// Peaks closer than this share of their width are one: a step that resolves one resolves both.
constexpr double same_peak = 0.5;

/// Widens each break a little, since a source may round its switching time differently, and joins those that
/// meet.
std::vector<Break> joined(std::vector<Break> breaks, double end) {
  std::sort(breaks.begin(), breaks.end(), [](const Break& a, const Break& b) { return a.before < b.before; });
  std::vector<Break> distinct{{0, same_time * end}};
  for (const Break& next : breaks) {
    if (next.before - distinct.back().after > narrowest_feature * end)
      distinct.push_back({next.before - same_time * end, 0});
    distinct.back().after = next.after + same_time * end;
  }
  EDDY2D_ASSERT(std::ranges::is_sorted(distinct, {}, &Break::before) &&
                    std::ranges::is_sorted(distinct, {}, &Break::after),
                "the breaks are in order, by either end");
  return distinct;
}

/// Many places show one peak. Of those that nearly coincide, the narrowest is kept.
std::vector<Peak> thinned(std::vector<Peak> peaks) {
  std::sort(peaks.begin(), peaks.end(), [](const Peak& a, const Peak& b) { return a.time < b.time; });
  std::vector<Peak> kept;
  for (const Peak& peak : peaks) {
    if (kept.empty() || peak.time - kept.back().time > same_peak * std::min(peak.width, kept.back().width)) {
      kept.push_back(peak);
    } else {
      kept.back().width = std::min(kept.back().width, peak.width);
    }
  }
  return kept;
}

}  // namespace

Timeline make_timeline(const Timeline& outline, const std::vector<PlacedSource>& sources,
                       const Location& where) {
  EDDY2D_ASSERT(std::ranges::is_sorted(outline.output_times), "the output times rise");
  const double end = outline.end();
  SourceEvents events;
  for (const PlacedSource& source : sources) scan_source(source, end, where, events);
  Timeline timeline{outline.output_times, joined(std::move(events.breaks), end),
                    thinned(std::move(events.peaks)), events.narrowest_extreme, outline.period};

  std::sort(events.jumps.begin(), events.jumps.end());
  const auto jumps = [&](const Break& at) {
    const auto jump = std::lower_bound(events.jumps.begin(), events.jumps.end(), at.before);
    return jump != events.jumps.end() && *jump <= at.after;
  };
  auto next = timeline.breaks.begin();
  double last_jump = 0;
  std::vector<double> seen = timeline.output_times;
  if (timeline.period > 0) {
    // A mean sees all that happens between two breaks.
    for (const Break& at : timeline.breaks) seen.push_back(at.before);
    seen.push_back(end);
    std::ranges::sort(seen);
  }
  for (const double time : seen) {
    for (; next != timeline.breaks.end() && next->after < time; ++next) {
      if (jumps(*next)) last_jump = next->before;
    }
    if (time > 0) timeline.shortest_time = std::min(timeline.shortest_time, time - last_jump);
  }
  return timeline;
}

}  // namespace eddy2d
