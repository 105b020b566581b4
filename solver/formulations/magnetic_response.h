#pragma once

// A material's law between B and H, applied to fields with their derivatives.

#include "fem/field.h"
#include "input/case.h"

namespace eddy2d {

Field2 field_strength_in(const Material& material, const Field2& b, bool phasors);
Field flux_density_in(const Material& material, const Field& h, bool phasors);

class Integrands;

/// Adds `volume` times the stored energy density. For phasors, that is the mean of B.H / 2.
void add_energy(const Material& material, const Field2& b, const Field2& h, bool phasors, double volume,
                int index, Integrands& sums);

}  // namespace eddy2d
