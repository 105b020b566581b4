#include "linear/pencil.h"

#include "system/threads.h"

namespace eddy2d {
namespace {

/// Two mirrored entries are equal to rounding if they differ by 1e-14 of themselves. This is its square.
constexpr double squared_slack = 1e-28;
/// An entry that has cancelled may differ by 3e-14 of the geometric mean of its two diagonal entries. This is
/// its fourth power.
constexpr double fourth_power_of_slack = 1e-54;

bool is_symmetric_among(const std::vector<int>& rows, int known, const auto& value_at) {
  for (int i = 0; i < count_of(rows); ++i) {
    if (rows[i] < known) continue;
    for (int j = 0; j < i; ++j) {
      const auto value = value_at(rows[i], rows[j]);
      const double defect = std::norm(value - value_at(rows[j], rows[i]));
      if (defect > squared_slack * std::norm(value) &&
          square(defect) >
              fourth_power_of_slack * std::norm(value_at(rows[i], rows[i]) * value_at(rows[j], rows[j])))
        return false;
    }
  }
  return true;
}

}  // namespace

bool Pencil::is_lumped(const Block& block) const {
  return !block.place && std::ranges::all_of(block.entries, [&](int entry) {
    return unknowns.of_entry[entry] == none || unknowns.kinds[unknowns.of_entry[entry]] != UnknownKind::nodal;
  });
}

bool Pencil::is_symmetric(Extent extent) const {
  const auto count_asymmetry = [&](int index, int& found) {
    if (found > 0) return;
    const Block& block = blocks[index];
    if (block.symmetric_part == count_of(block.entries)) return;
    if (extent == Extent::beside_lumped && is_lumped(block)) return;
    thread_local std::vector<int> rows;
    const auto kind = [&](int i) { return unknowns.kinds[unknowns.of_entry[block.entries[i]]]; };
    bool has_circuit = false;
    rows.clear();
    for (int i = 0; i < count_of(block.entries); ++i) {
      if (unknowns.of_entry[block.entries[i]] == none) continue;
      rows.push_back(i);
      has_circuit = has_circuit || kind(i) == UnknownKind::circuit;
    }
    const auto is_plainly_so = [&](const Eigen::MatrixXd& part) {
      return part.size() == 0 || is_symmetric_among(rows, block.symmetric_part, part);
    };
    if (!has_circuit && is_plainly_so(block.stiffness) && is_plainly_so(block.mass)) return;
    const auto scaled = [&](int i, int j) {
      const Complex value = (block.stiffness.size() > 0 ? block.stiffness(i, j) : 0.0) +
                            (block.mass.size() > 0 ? s * block.mass(i, j) : 0.0);
      return kind(i) == UnknownKind::circuit ? row_scale(kind(i), s) * value : value;
    };
    if (!is_symmetric_among(rows, block.symmetric_part, scaled)) ++found;
  };
  return threads::sum_items(count_of(blocks), blocks_per_thread, 0, count_asymmetry) == 0;
}

}  // namespace eddy2d
