// The force is the integral of J x B over the plate, and the mechanical power that of -J.(v x B). The stream
// function u is a magnetic moment for each unit of area, so the input power is the integral of
// -u dB_applied/dt. These are textbook results.

#include "formulations/normal_field/sheet_results.h"

#include <fmt/core.h>

#include "base/invariant.h"
#include "formulations/force_sums.h"

namespace eddy2d {
namespace {

/// The share of the applied field up to which the plate's own is neglected without a caution. A convention.
constexpr double fair_own_field = 0.1;
/// Reference coordinates that lie inside a triangle as well as a quadrilateral.
constexpr Vec2 inner_point{0.3, 0.3};

double time_of_strongest_field(const Model& model) {
  const CoarseMesh& mesh = model.mesh();
  const auto strength = [&](double time) {
    double sum = 0;
    for (int cell = 0; cell < count_of(mesh.cells); ++cell) {
      sum +=
          std::norm(model.region(cell).applied_field(mesh.cells[cell].shape.at(inner_point).position, time));
    }
    return sum;
  };
  const std::vector<double> times = model.problem().times_to_check();
  return *std::max_element(times.begin(), times.end(),
                           [&](double a, double b) { return strength(a) < strength(b); });
}

}  // namespace

SheetResults::SheetResults(const PlateFields& fields, Log& log)
    : PlateResults(
          fields, [](Vec2) { return false; }, log),
      strongest_time_(time_of_strongest_field(model_)) {
  EDDY2D_ASSERT(fields.is_sheet(), "the model is a sheet");
}

void SheetResults::add_cell_terms(const Site& site, const State& state, const Field2& j,
                                  Integrands& sums) const {
  const Region& region = model_.region(site.coarse_cell);
  const Problem& problem = model_.problem();
  const double thickness = fields_.thickness(region);
  const Field b = fields_.flux_density(site, state);
  const Vec2 velocity = fields_.velocity(site, state.time);
  const Complex applied_rate = problem.rate_of(region.applied_field, site.position, state.time);
  sums.add_mean(mechanical, -thickness, j, PlateFields::cross(velocity, b));
  sums.add_mean(input, -1, state.u, Field{applied_rate});
  // With the yoke's share: its flux times its magnetomotive force.
  sums.add_mean(energy, fields_.permeance(region) / 2, state.u, state.u - state.lumped);
  sums.add_plain(applied_squared,
                 problem.mean_factor() * std::norm(fields_.applied_flux_density(site, strongest_time_)));
  sums.add_plain(gross_loss,
                 thickness * region.material.conductivity * dot(velocity, velocity) * std::norm(b.value));
  if (region.gap == infinity) sums.add_mean(own_field, square(mu0 * thickness / 2), j, j);
}

void SheetResults::add_hole_input(int insulator, const Measure& u, Meter& meter, Measure& power) const {
  const double weight = model_.problem().mean_factor() * fields_.current_per_unknown();
  const Complex rate = fields_.applied_flux(insulator, meter.time(), PlateFields::Derivative::yes);
  power += -weight * real_product(u, constant(rate));
}

void SheetResults::add_device_results(const Sums& sums, Meter& meter, Quantities& quantities) const {
  if (!model_.problem().is_transient()) {
    const double power = sums[loss] + std::abs(sums[mechanical]) + faint * sums[gross_loss];
    quantities.add_real({"total", "input_power", "W"}, sums.total[input], {"", power});
    quantities.add_real({"total", "mechanical_power", "W"}, sums.total[mechanical], {"", power});
  }
  add_own_field_ratio(sums, quantities);
  for (const Body& body : model_.description().bodies) add_force(body, meter, quantities);
}

Quantities SheetResults::signals(Meter& meter) const {
  Quantities quantities(false);
  for (const Body& body : model_.description().bodies) add_force(body, meter, quantities);
  return quantities;
}

// A current sheet K has the field mu0 K / 2 on each face, and a normal field of like size.
void SheetResults::add_own_field_ratio(const Sums& sums, Quantities& quantities) {
  const Measure ratio = sums[applied_squared] > 0
                            ? square_root(1 / sums[applied_squared] * sums.total[own_field])
                            : constant(0);
  quantities.add_real({"total", "own_field_ratio", "1"}, ratio, {"", fair_own_field});
  if (ratio.value.real() > fair_own_field) {
    quantities.cautions.push_back(
        {"own field", ratio.value.real(),
         fmt::format("outside the gaps the plate's own field is {:.2g} of the applied one, but is neglected; "
                     "the errors do not cover that",
                     ratio.value.real())});
  }
}

void SheetResults::add_force(const Body& body, Meter& meter, Quantities& quantities) const {
  const Problem& problem = model_.problem();
  const auto is_inside = [&](int cell) {
    return std::count(body.regions.begin(), body.regions.end(), model_.region_index(cell)) > 0;
  };
  const std::vector<Measure> forces = meter.over_cells(
      ForceSums::count, is_inside, [&](const Site& site, const State& state, Integrands& terms) {
        const Region& region = model_.region(site.coarse_cell);
        const Field2 j = fields_.current_density(site, state);
        const Field b = fields_.flux_density(site, state);
        ForceSums force(problem, site.position, region.thickness, terms);
        force.add([&](Vec2 shift, const auto& add) { add(1, dot(turned_left(shift), j), b); });
        const double driven = faint * region.material.conductivity *
                              length(fields_.velocity(site, state.time)) * std::abs(b.value);
        force.add_gross((std::sqrt(squared_size(j)) + driven) * std::abs(b.value));
      });
  ForceSums::report(body.name, forces, problem, 0, 0, quantities);
}

void SheetResults::add_sample(const SamplePoint& point, const Sums& sums, Meter& meter,
                              Quantities& quantities) const {
  const Sample sample = sample_at(point.place, meter);
  const double size = std::max(sample.size(), sums.typical_u());
  quantities.add_signal({point.owner, "stream_function", "A"}, sample.u, {"", size});
  quantities.add_signal({point.owner, "b_z", "T"}, sample.b,
                        {"", std::sqrt(sums[applied_squared] / sums.area)});
  sample.add_current_density(point.owner, sample.per_unknown * size / sample.reach, quantities);
}

}  // namespace eddy2d
