#pragma once

// The keys that name a file of numbers: B-H data and waveforms.

#include <memory>
#include <vector>

#include "constitutive/bh_curve.h"
#include "input/toml/table_reader.h"

namespace eddy2d {

struct BhRow {
  BhPoint point;
  Location where;
};

/// The rows of a B-H file in SI units and in the file's order. `value` is its name, a table of options, or
/// the rows themselves.
std::vector<BhRow> read_bh_rows(const ValueReader& value);

BhCurve read_bh_curve(const ValueReader& value);

/// `options` is a table with the key "table".
std::shared_ptr<const Waveform> read_waveform(TableReader& options);

}  // namespace eddy2d
