// Each term f(s) v v^T of the fit is one cell, a resistor, an inductor or both, behind an ideal transformer
// with the ratios v. Controlled sources make those: the cell takes the current v . i, and port j gets v_j
// times its voltage.

#include "study/subcircuit.h"

#include <fmt/core.h>

#include "linear/reduction/passive_fit.h"

namespace eddy2d {
namespace {

/// With fewer, the fit could stray between the points unseen. Empirical.
constexpr double fair_points_per_decade = 3;
/// A misfit of more than this many tolerances is no longer the field solution's own noise.
constexpr double fair_misfit = 5;

/// A comment must stay on its line.
std::string on_one_line(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char letter) { return letter < ' '; }, ' ');
  return text;
}

/// `bar` gets the greatest relative error of a winding's own impedance.
std::vector<ImpedanceSample> samples_of(const std::vector<Winding>& windings, const Results& results,
                                        const std::vector<double>& omegas, double& bar) {
  const int ports = count_of(windings);
  std::vector<ImpedanceSample> samples;
  for (const ResultPoint& point : results.points) {
    ImpedanceSample sample{omegas[point.sweep_index], Eigen::MatrixXcd(ports, ports)};
    bool is_whole = true;
    for (int i = 0; i < ports * ports && is_whole; ++i) {
      const Value* value = point.find(windings[i / ports].name + ".impedance_" + windings[i % ports].name);
      is_whole = value != nullptr;
      if (!is_whole) continue;
      sample.impedance(i / ports, i % ports) = value->value;
      if (i / ports == i % ports)
        bar = std::max(bar, value->error.value_or(infinity) / std::abs(value->value));
    }
    if (is_whole) samples.push_back(std::move(sample));
  }
  std::ranges::sort(samples, {}, &ImpedanceSample::omega);
  return samples;
}

std::string elements_of(const PassiveFit& fit, int ports) {
  std::string text;
  for (int i = 1; i <= ports; ++i)
    text += fmt::format("V{0} a{0} m{0} 0\nE{0} m{0} b{0} s{0} 0 1\nRS{0} s{0} 0 1\n", i);
  int cell = 0;
  for (const auto& [kind, v, pole] : fit.terms) {
    using enum PassiveFit::Term::Kind;
    const double size = v.cwiseAbs().maxCoeff();
    if (size == 0) continue;
    ++cell;
    if (kind != inductor) text += fmt::format("R{0} c{0} 0 {1:.12g}\n", cell, square(size));
    if (kind != resistor)
      text += fmt::format("L{0} c{0} 0 {1:.12g}\n", cell, square(size) / (kind == inductor ? 1 : pole));
    for (int i = 1; i <= ports; ++i)
      text += fmt::format("F{0}_{1} 0 c{0} V{1} {2:.12g}\nG{0}_{1} 0 s{1} c{0} 0 {2:.12g}\n", cell, i,
                          v[i - 1] / size);
  }
  return text;
}

}  // namespace

std::string subcircuit_of(const Study& study, const Results& results, Log& log) {
  const Case& description = study.cases.front();
  const std::string& name = description.problem.subcircuit;
  std::vector<double> omegas;
  omegas.reserve(study.cases.size());
  for (const Case& point : study.cases) omegas.push_back(point.problem.omega());
  double bar = 0;
  const std::vector<ImpedanceSample> samples = samples_of(description.windings, results, omegas, bar);
  if (samples.size() < 2) {
    log.warning("too few points have an impedance matrix, so there is no subcircuit");
    return "";
  }
  const PassiveFit fit = fit_passively(samples, results.tolerance / 2);
  const std::string quality = fmt::format(
      "from {:g} to {:g} Hz, its loss and its reactive power miss those of the field solution by {:.1e} at "
      "most, for any currents",
      samples.front().omega / (2 * pi), samples.back().omega / (2 * pi), fit.misfit);
  log.note(fmt::format("{}.cir is a passive SPICE model: {}", name, quality));
  if (!(fit.misfit <= fair_misfit * results.tolerance)) {
    log.warning(
        fmt::format("the subcircuit is off by {:.1e}. No passive network of resistors and inductors has a "
                    "constant loss angle, a moving conductor, or a geometry that changes along the sweep",
                    fit.misfit));
  }
  if (count_of(samples) - 1 <
      fair_points_per_decade * std::log10(samples.back().omega / samples.front().omega))
    log.warning(fmt::format(
        "the subcircuit's error is known only at the points of the sweep; give at least {:g} in each decade",
        fair_points_per_decade));

  std::string text = fmt::format(
      "* {}\n* A passive model by eddy2d: {}.\n* {}\n", on_one_line(description.title), quality,
      bar < infinity ? fmt::format("That solution's own impedances have errors of {:.1e} at most.", bar)
                     : "That solution has no error estimate.");
  std::string pins;
  for (int i = 1; i <= count_of(description.windings); ++i) {
    text += fmt::format("* a{0} b{0}: winding {1}, whose positive current enters at a{0}\n", i,
                        on_one_line(description.windings[i - 1].name));
    pins += fmt::format(" a{0} b{0}", i);
  }
  return fmt::format("{0}.subckt {1}{2}\n{3}.ends {1}\n", text, name, pins,
                     elements_of(fit, count_of(description.windings)));
}

}  // namespace eddy2d
