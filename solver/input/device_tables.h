#pragma once

// Reads the tables that describe the device: its regions, boundaries, windings and bodies.

#include "input/case.h"
#include "input/material_tables.h"
#include "input/table_reader.h"

namespace eddy2d {

Entry entry_of(const ValueReader& value);

Region read_region(const ValueReader& value, const MaterialReader& materials, const Problem& problem);
Region read_shell(const ValueReader& value, const MaterialReader& materials, const Problem& problem);
/// An impedance edge also adds its conductor to `surfaces`.
Boundary read_boundary(const ValueReader& value, const MaterialReader& materials, const Problem& problem,
                       std::vector<Region>& surfaces);
/// `so_far` holds the problem, the regions and the earlier windings.
Winding read_winding(const ValueReader& value, const Case& so_far);
Body read_body(const ValueReader& value, const Case& so_far);

}  // namespace eddy2d
