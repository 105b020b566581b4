#pragma once

// A FEMM magnetics model as its file has it. Coordinates are in the file's unit, and angles in degrees. All
// else is in SI units. Indices count from 0.

#include <filesystem>
#include <string>
#include <vector>

#include "base/errors.h"
#include "base/vec2.h"
#include "constitutive/bh_curve.h"

namespace eddy2d::femm {

struct Property {
  std::string name;
  Location where;
};

struct PointProperty : Property {
  Complex current;
  Complex potential;  ///< it holds if there is no current
};

/// In the order of the file's numbers.
enum class EdgeKind {
  potential,
  skin,
  mixed,
  dual_image,
  periodic,
  antiperiodic,
  periodic_gap,
  antiperiodic_gap
};

struct EdgeProperty : Property {
  EdgeKind kind = EdgeKind::potential;
  /// A = (constant + gradient . position) exp(j phase)
  double constant = 0;
  Vec2 gradient;
  double phase = 0;
  Complex c0;
  Complex c1;
  double skin_permeability = 0;
  double skin_conductivity = 0;
  double inner_angle = 0;
  double outer_angle = 0;

  [[nodiscard]] bool is_pair() const { return kind == EdgeKind::periodic || kind == EdgeKind::antiperiodic; }
  [[nodiscard]] bool is_gap() const { return kind >= EdgeKind::periodic_gap; }
};

/// In the order of the file's numbers.
enum class Build {
  in_plane,
  along_x,
  along_y,
  magnet_wire,
  plain_strands,
  litz,
  square_wire,
  clad_wire_10,
  clad_wire_15
};

struct BlockProperty : Property {
  Vec2 permeability{1, 1};
  std::vector<BhPoint> curve;
  double coercivity = 0;
  Complex current_density;
  double conductivity = 0;
  Build build = Build::in_plane;
  double sheet_thickness = 0;
  double fill = 1;
  double curve_lag = 0;
  Vec2 lag;
  double strands = 1;
  double wire_diameter = 0;

  [[nodiscard]] bool is_wire() const { return build >= Build::magnet_wire; }
  [[nodiscard]] bool is_on_edge() const { return build == Build::along_x || build == Build::along_y; }
  [[nodiscard]] bool is_laminated() const {
    return is_on_edge() || (build == Build::in_plane && sheet_thickness > 0);
  }
  [[nodiscard]] bool conducts() const { return conductivity > 0 && !is_laminated(); }
  [[nodiscard]] bool is_magnetic() const {
    return coercivity != 0 ||
           (!is_wire() && (!curve.empty() || permeability.x != 1 || permeability.y != 1 || length(lag) != 0));
  }
};

struct Circuit : Property {
  Complex current;
  bool is_series = false;
};

struct Point {
  Vec2 position;
  int property = none;
  long group = 0;
};

/// A segment, or an arc that runs counter-clockwise.
struct Curve {
  int from = 0;
  int to = 0;
  int property = none;
  double degrees = 0;
  double degrees_of_chord = 0;  ///< at most, in FEMM's polygon
};

struct Label {
  Vec2 position;
  int material = none;
  int circuit = none;
  double magnet_angle = 0;
  std::string magnet_formula;
  long group = 0;
  double turns = 1;
  bool is_exterior = false;
  bool is_default = false;
  Location where;
};

struct LengthUnit {
  const char* name = "in";  ///< in a case file
  double metres = 0.0254;
};

struct Model {
  Location where;
  std::string comment;
  double frequency = 0;
  LengthUnit unit;
  double depth = 1;  ///< in m
  bool is_axisymmetric = false;
  bool is_polar = false;
  // Of a Kelvin exterior:
  double exterior_centre = 0;
  double exterior_radius = 0;
  double interior_radius = 0;

  std::vector<PointProperty> point_properties;
  std::vector<EdgeProperty> edge_properties;
  std::vector<BlockProperty> materials;
  std::vector<Circuit> circuits;
  std::vector<Point> points;
  std::vector<Curve> curves;
  std::vector<Vec2> holes;
  std::vector<Label> labels;
  std::vector<std::string> warnings;

  [[nodiscard]] bool is_harmonic() const { return frequency > 0; }
  /// A static problem drops the imaginary part.
  [[nodiscard]] Complex as_source(Complex value) const { return is_harmonic() ? value : value.real(); }
};

/// Throws an InputError for a file that is damaged, or whose answer depends on another.
Model read_model(const std::filesystem::path& file);

}  // namespace eddy2d::femm
