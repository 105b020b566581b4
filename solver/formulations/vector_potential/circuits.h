#pragma once

#include <vector>

#include "fem/equation.h"
#include "formulations/model/model.h"

namespace eddy2d {

/// What decides the current in a cell, or along an edge.
struct Supply {
  enum class Kind {
    nothing,
    eddy,      ///< sigma (factor * voltage / path - dA/dt + v x B)
    stranded,  ///< factor * the winding's current
    given      ///< the region's current density
  };
  Kind kind = Kind::nothing;
  int lumped = none;  ///< that voltage or current; none for a shorted conductor
  double factor = 1;
  /// Of the cell as a whole, or of a square of a shell or a skin. Zero if it has no loss.
  double resistivity = 0;
  double inductivity = 0;  ///< see RoundWire

  /// Whether the conductor closes its own circuit, and so can carry any net current.
  [[nodiscard]] bool is_shorted() const { return kind == Kind::eddy && lumped == none; }
};

/// A region of a winding.
struct WindingSide {
  int region = 0;
  double sign = 1;
  int voltage = none;  ///< the lumped voltage along it, if it is solid
};

struct WindingCircuit {
  int current = none;
  int capacitor_voltage = none;
  std::vector<WindingSide> sides;
  int sheet = none;  ///< the boundary on which it lies instead
};

/// The lumped voltages and currents of the conductors and windings, and the equations between them.
/// Source i is the current of winding i.
class Circuits {
 public:
  /// Appends its lumped values to `lumped`.
  Circuits(const Model& model, const std::vector<Seam>& seams, std::vector<Lumped>& lumped);

  [[nodiscard]] const Supply& supply(int cell) const { return supplies_[cell]; }
  [[nodiscard]] const Supply& supply_along(int edge) const { return supplies_[carrier_of(edge)]; }
  [[nodiscard]] const std::vector<WindingCircuit>& windings() const { return windings_; }
  [[nodiscard]] bool has_current(int region) const { return has_current_[region]; }

  void add_blocks(const Space& space, std::vector<Block>& blocks) const;
  [[nodiscard]] Complex source_in_equation_of(int lumped, double time) const;
  /// Before the model does.
  void keep(const MeshPart& part);

 private:
  void add_winding(int index, std::vector<Lumped>& lumped, std::vector<Supply>& by_region);
  /// Cells and edges both carry currents, and are numbered in that order.
  [[nodiscard]] int carrier_of(int edge) const { return count_of(model_.mesh().cells) + edge; }
  [[nodiscard]] const Region& conductor_of(int carrier) const;
  [[nodiscard]] std::vector<int> vertices_of(int carrier) const;
  void check_distance_from_axis() const;
  void add_sheet_blocks(const Space& space, int winding, std::vector<Block>& blocks) const;
  void add_open_pieces(const std::vector<Seam>& seams, std::vector<Lumped>& lumped);

  const Model& model_;
  std::vector<Supply> supplies_;
  std::vector<WindingCircuit> windings_;
  std::vector<bool> has_current_;  ///< by region
};

}  // namespace eddy2d
