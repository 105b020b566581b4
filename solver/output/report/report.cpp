#include "output/report/report.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "base/wording.h"
#include "output/report/charts.h"
#include "output/report/markup.h"
#include "output/report/overview.h"
#include "output/report/packing.h"
#include "output/report/page.h"
#include "output/terminal/text_table.h"

namespace eddy2d {
namespace {

/// Nobody reads longer tables or lists, and the result files have all of them.
constexpr std::size_t most_tabled_points = 1000;
constexpr std::size_t most_tabled_values = 5000;
constexpr std::size_t most_table_bytes = 500'000;
constexpr std::size_t most_listed_items = 20;

std::string list_of(const std::vector<std::string>& items, const char* style) {
  std::string html;
  for (std::size_t i = 0; i < std::min(items.size(), most_listed_items); ++i)
    html += fmt::format("<li>{}</li>\n", escaped(items[i]));
  if (items.size() > most_listed_items)
    html += fmt::format("<li>{} more are in results.json.</li>\n", items.size() - most_listed_items);
  return fmt::format("<ul class='{}'>{}</ul>\n", style, html);
}

std::string text_of(Span span) {
  return span.least == span.greatest ? fmt::format("{:g}", span.least)
                                     : fmt::format("{:g} to {:g}", span.least, span.greatest);
}

std::vector<std::string> assumptions(const Results& results, const ReportedSettings& settings) {
  const Problem& problem = results.problem;
  std::vector<std::string> list{
      "The fields are two-dimensional and quasi-static: no end effects, no displacement current."};
  if (problem.formulation == FormulationKind::planar || problem.formulation == FormulationKind::axial) {
    list.push_back(
        fmt::format("Results are for a depth of {} m{}.", text_of(settings.depth),
                    settings.depth.least == settings.depth.greatest ? "" : ", as each point has it"));
  }
  list.push_back(fmt::format(
      "The tolerance is {}. Errors are those of solving the model as given, not those of its data.",
      text_of(settings.tolerance)));
  if (problem.analysis == AnalysisKind::modes)
    list.emplace_back("The strength of a mode's field is arbitrary.");
  list.insert(list.end(), results.notes.begin(), results.notes.end());
  return list;
}

/// A sweep may raise one warning at many points, with other numbers in it. The first then stands for all.
std::vector<std::string> without_repeats(const std::vector<std::string>& warnings) {
  std::vector<std::pair<std::string, int>> kinds;
  std::map<std::string, std::size_t> index_of_words;
  for (const std::string& warning : warnings) {
    const auto [found, is_new] = index_of_words.try_emplace(wording_of(warning), kinds.size());
    if (is_new) kinds.emplace_back(warning, 0);
    ++kinds[found->second].second;
  }
  std::vector<std::string> shown;
  shown.reserve(kinds.size());
  for (const auto& [first, count] : kinds)
    shown.push_back(count == 1 ? first
                               : fmt::format("{} ({} more like it are in results.json)", first, count - 1));
  return shown;
}

std::string alerts(const Results& results) {
  std::string html;
  if (!results.is_complete) {
    html +=
        "<p class='alert'><b>Incomplete.</b> The run is still going, or was interrupted. "
        "Values without an error are not checked yet.</p>\n";
  } else if (!results.converged()) {
    html +=
        "<p class='alert'><b>Not converged.</b> Values marked ! miss the tolerance. Loosen it, raise "
        "max_unknowns, or choose only the results that you need.</p>\n";
  }
  return results.warnings.empty() ? html : html + list_of(without_repeats(results.warnings), "warnings");
}

/// One position of the slider.
struct ReportStep {
  const Picture* picture = nullptr;
  Points points;  ///< with its values: that of its time, and that of none
  std::string label;
};

/// A picture of a point that is not among the results yet is left out.
std::vector<ReportStep> steps_of(const Results& results, const std::vector<Picture>& pictures) {
  std::map<int, std::array<Points, 2>> by_sweep_index;
  for (const ResultPoint& point : results.points)
    by_sweep_index[point.sweep_index][point.time ? 1 : 0].push_back(&point);
  std::vector<ReportStep> steps;
  for (const Picture& picture : pictures) {
    const Frame frame = picture.frame;
    const auto& [untimed, timed] = by_sweep_index[frame.sweep_index];
    if (frame.instant >= count_of(timed)) continue;
    Points points = untimed;
    if (frame.instant != none) points.insert(points.begin(), timed[frame.instant]);
    if (points.empty()) continue;
    std::string label = place_of(results, *points.front());
    if (frame.mode != none) label += fmt::format("{}mode {}", label.empty() ? "" : ", ", frame.mode + 1);
    steps.push_back({&picture, points, label});
  }
  if (steps.empty() && !results.points.empty()) {
    const auto& [untimed, timed] = by_sweep_index[results.points.back().sweep_index];
    Points points = untimed;
    if (!timed.empty()) points.insert(points.begin(), timed.back());
    steps.push_back({nullptr, points, place_of(results, *points.front())});
  }
  return steps;
}

/// The last, or the slowest mode of the last point.
int opening_step(const std::vector<ReportStep>& steps) {
  int index = count_of(steps) - 1;
  while (index > 0 && steps[index].picture->frame.mode > 0) --index;
  return index;
}

std::string summaries(const Results& results, const ResultKinds& headlines,
                      const std::vector<ReportStep>& steps) {
  std::string html;
  for (int index = 0; index < count_of(steps); ++index) {
    const ReportStep& step = steps[index];
    html += fmt::format("<div data-step='{}'{}><h3>Results{}</h3>{}{}</div>\n", index,
                        index == opening_step(steps) ? "" : " hidden",
                        step.label.empty() ? "" : " at " + escaped(step.label),
                        headline_cards(results, headlines, step.points), loss_chart(results, step.points));
  }
  return html;
}

/// What the page's script draws.
std::string picture_data(const Results& results, const std::vector<ReportStep>& steps, const Legend& legend) {
  const auto as_text = [](const nlohmann::json& json) {
    return json.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  };
  std::vector<std::string_view> known;
  std::string drawings;
  std::string listed;
  for (const ReportStep& step : steps) {
    const auto drawing = std::ranges::find(known, step.picture->drawing) - known.begin();
    if (drawing == std::ssize(known)) {
      known.emplace_back(step.picture->drawing);
      drawings += (drawing > 0 ? "," : "") + step.picture->drawing;
    }
    listed += fmt::format(R"({}{{"label":{},"drawing":{},"fields":{}}})", listed.empty() ? "" : ",",
                          as_text(step.label), drawing, step.picture->maps);
  }
  const Problem& problem = results.problem;
  const nlohmann::json settings{{"opening", opening_step(steps)},
                                {"has_times", results.has_times()},
                                {"is_rms", problem.has_phasors() && problem.amplitude == Amplitude::rms},
                                {"colours", legend.colours}};
  std::string data;
  // No name may end the element that holds this.
  for (const char letter : fmt::format(R"({{"settings":{},"drawings":[{}],"steps":[{}]}})", as_text(settings),
                                       drawings, listed)) {
    if (letter == '<') {
      data += "\\u003c";
    } else {
      data += letter;
    }
  }
  return "<script type='application/json' id='pictures'>" + data + "</script>\n";
}

std::string tables(const Results& results) {
  std::size_t values = 0;
  for (const ResultPoint& point : results.points) values += point.values.size();
  const char* const elsewhere = "<p>All values are in results.csv.</p>\n";
  if (results.points.size() > most_tabled_points) return elsewhere;
  const auto table = [&](Detail detail) {
    return "<pre>" + escaped(results_as_text(results, detail)) + "</pre>";
  };
  const std::string summary = table(Detail::summary);
  if (summary.size() > most_table_bytes) return elsewhere;
  return summary + (values > most_tabled_values
                        ? elsewhere
                        : "<details><summary>All values</summary>" + table(Detail::all) + "</details>\n");
}

std::string page_head(const std::string& title) {
  // The policy lets the page run its own script and no other, and fetch nothing, whatever a name may hold.
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{0}'">
<title>{1}</title>
<style>{2}</style>
<h1>{1}</h1>
)",
                     base64(page::script_digest), escaped(title), page::style);
}

}  // namespace

ReportedSettings::ReportedSettings(const std::vector<Case>& cases) {
  const auto widen = [](Span& span, double value) {
    span = {std::min(span.least, value), std::max(span.greatest, value)};
  };
  for (const Case& description : cases) {
    widen(depth, description.problem.depth);
    widen(tolerance, description.accuracy.tolerance);
  }
}

std::string report_as_html(const Results& results, const ReportedSettings& settings,
                           const std::vector<Picture>& pictures) {
  const std::vector<ReportStep> steps = steps_of(results, pictures);
  const bool has_pictures = !steps.empty() && steps.front().picture != nullptr;
  const ResultKinds headlines = headline_results(results);
  const Legend legend = legend_of(results.device);
  const Charts charts = charts_of(results, headlines);

  std::string html = page_head(results.title) + alerts(results) + "<main>";
  if (has_pictures) html += page::controls;
  html +=
      "<section class='overview'><div>" + summaries(results, headlines, steps) + charts.first + "</div>\n";
  if (has_pictures) {
    html += "<figure id='device'><h3>Materials and windings</h3><canvas></canvas>" + legend.html +
            "<noscript>The pictures need JavaScript.</noscript></figure>";
  }
  html += "</section>\n";
  if (has_pictures) {
    // Beside mean values, a map would pass for a mean too.
    const bool is_one_instant = results.problem.is_periodic() && !results.has_times();
    html += fmt::format("<h2>Fields{}</h2>\n<section id='maps'></section>\n",
                        is_one_instant ? " at one instant of the period" : "");
  }
  html += "</main>\n";
  if (!charts.headline.empty() || !charts.others.empty())
    html += "<h2>Curves</h2>\n<section class='charts'>" + charts.headline + "</section>\n";
  if (!charts.others.empty()) {
    html += fmt::format(
        "<details{}><summary>More curves</summary><section class='charts'>{}</section></details>\n",
        charts.headline.empty() ? " open" : "", charts.others);
  }
  if (!charts.are_all) html += "<p>Other results are not drawn; they are in results.csv.</p>\n";
  html += "<h2>Values</h2>\n" + tables(results) + "<h2>Assumptions</h2>\n" +
          list_of(assumptions(results, settings), "assumptions") + "<p>eddy2d " EDDY2D_VERSION "</p>\n";
  if (has_pictures) html += picture_data(results, steps, legend);
  return html + fmt::format("<div id='tip' hidden></div>\n<script>{}</script>\n</html>\n", page::script);
}

}  // namespace eddy2d
