#pragma once

// A material's keys for anisotropy, for magnets that are given by their coercivity, and for the curve's
// interpolation.

#include "input/materials/material_data.h"

namespace eddy2d {

/// Reads `bh_curve` and `bh_interpolation`.
void read_curve(TableReader& table, MaterialData& data);
/// One value, or one for each axis.
void read_permeability(const ValueReader& value, MaterialData& data);
/// Reads `loss_angle` or `peak_loss_angle`, once the magnetisation is known.
void read_loss_angle(TableReader& table, MaterialData& data);
/// Reads `coercivity` and `sheets_on_edge`, once all else is known.
void read_coercivity_and_sheets(TableReader& table, MaterialData& data);

}  // namespace eddy2d
