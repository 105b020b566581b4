#pragma once

#include <vector>

#include "fem/assembly/discretisation.h"
#include "formulations/heat/heat_conduction.h"

namespace eddy2d {

/// The values of the heat's weak form, for an iteration. In most cells they need only the two properties at
/// each site, and real numbers, which is several times faster than the form with its derivatives.
class HeatTerms {
 public:
  /// `loss` is the memory of the discretisation. All three must outlive it.
  HeatTerms(const HeatConduction& conduction, const Discretisation& heat, const Memory& loss);

  [[nodiscard]] Loads values(const Vector& rise, double time) const;

 private:
  struct SiteTerm {
    double volume;
    /// That times the products of the gradients of the reference coordinates.
    double xi_xi;
    double xi_eta;
    double eta_eta;
  };
  struct Member {
    int cell = 0;
    const ThermalMaterial* material = nullptr;
    double filled_share = 1;
    BasisTable basis;
    std::vector<SiteTerm> sites;
  };

  static std::vector<int> plain_cells(const HeatedParts& parts, const Space& space);
  void add_cell(const Member& member, const Vector& rise, Vector& sum) const;

  const Memory& loss_;
  double initial_temperature_;
  std::vector<int> cells_;
  Discretisation rest_;
  std::vector<Member> members_;
};

}  // namespace eddy2d
