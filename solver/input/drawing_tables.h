#pragma once

// The keys by which a case picks the faces and edges of a DXF drawing.

#include "input/case/case.h"
#include "input/toml/table_reader.h"

namespace eddy2d {

/// Reads them from all tables of the case. Null, and an InputError for any such key, unless `is_drawing`.
std::shared_ptr<const DrawingSettings> read_drawing_settings(const ValueReader& root, bool is_drawing);

/// For the reader of a table whose picks were read by that.
void pass_over_picks(TableReader& table);

/// The name of the physical curve that `partner` or `partner_at` stands for.
std::string read_partner(TableReader& table, const std::string& boundary);

}  // namespace eddy2d
