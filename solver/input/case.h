#pragma once

// A case with its parameters put in: everything is in SI units and checked as far as it can be without the
// mesh.

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/errors.h"
#include "base/parameters.h"
#include "base/vec2.h"
#include "input/source.h"

namespace eddy2d {

enum class FormulationKind { planar, axisymmetric, axial };
enum class AnalysisKind { stationary, harmonic };
enum class Amplitude { peak, rms };

/// What every named table of a case has.
struct Entry {
  std::string name;
  Location where;
};

struct MeshSettings {
  std::filesystem::path file;
  double metres_per_unit = 1;
  Location where;
};

struct Problem {
  FormulationKind formulation = FormulationKind::axial;
  AnalysisKind analysis = AnalysisKind::harmonic;
  double frequency = 0;
  Amplitude amplitude = Amplitude::peak;
  double depth = 1;
  bool impedance_matrix = false;
  Location where;

  [[nodiscard]] double omega() const { return 2 * pi * frequency; }
  /// Whether a changing flux drives currents.
  [[nodiscard]] bool is_dynamic() const { return analysis != AnalysisKind::stationary; }
  /// The times at which to check conditions that the sources must always meet.
  [[nodiscard]] std::vector<double> times_to_check() const { return {0}; }
  [[nodiscard]] bool has_phasors() const { return analysis == AnalysisKind::harmonic; }
  /// The time average of a product of two fields is this times Re(a conj(b)).
  [[nodiscard]] double mean_factor() const { return has_phasors() && amplitude == Amplitude::peak ? 0.5 : 1; }
};

struct Accuracy {
  double tolerance = 1e-3;
  bool adapt = true;
  int order = 2;  ///< without adaptation only
  int max_unknowns = 1'000'000;
  Location where;
};

struct Material : Entry {
  double conductivity = 0;
  double relative_permeability = 1;

  [[nodiscard]] bool conducts() const { return conductivity > 0; }
  [[nodiscard]] bool is_magnetic() const { return relative_permeability != 1; }
  [[nodiscard]] bool behaves_like(const Material& other) const {
    return conductivity == other.conductivity && relative_permeability == other.relative_permeability;
  }
  [[nodiscard]] double permeability() const { return mu0 * relative_permeability; }
};

/// Translation plus rotation about the origin.
struct Motion {
  Vec2 velocity;
  double angular_velocity = 0;

  [[nodiscard]] Vec2 at(Vec2 position) const { return velocity + angular_velocity * turned_left(position); }
  [[nodiscard]] bool is_same_as(const Motion& other) const {
    return angular_velocity == other.angular_velocity && length(velocity - other.velocity) == 0;
  }
  [[nodiscard]] bool moves() const { return angular_velocity != 0 || length(velocity) > 0; }
};

enum class Ends { open, shorted };

struct Region : Entry {
  Material material;
  Motion motion;
  std::optional<Source> current_density;
  std::optional<Ends> ends;
};

enum class WindingKind { solid, stranded };
enum class Drive { current, voltage };

struct Winding : Entry {
  WindingKind kind = WindingKind::stranded;
  std::vector<int> go;  ///< indices into the case's regions
  std::vector<int> back;
  double turns = 1;
  double fill_factor = 1;
  Drive drive = Drive::current;
  Source source;
  double series_resistance = 0;
  double series_inductance = 0;
  std::optional<double> series_capacitance;
};

enum class BoundaryType {
  flux_parallel,
  flux_normal,
  surface_current,
  open,
  uniform_field,
  periodic,
  antiperiodic,
  field,
  symmetry
};

struct Boundary : Entry {
  BoundaryType type = BoundaryType::flux_parallel;
  Source strength;          ///< h of a field edge, k of a current sheet
  std::array<Source, 2> b;  ///< the uniform applied flux density
  std::string partner;

  [[nodiscard]] bool is_periodic() const {
    return type == BoundaryType::periodic || type == BoundaryType::antiperiodic;
  }
};

struct Body : Entry {
  std::vector<int> regions;
};

struct Probe : Entry {
  Vec2 point;
};

struct Line : Entry {
  Vec2 from;
  Vec2 to;
  int points = 101;
};

struct Case {
  Location where;
  std::string title;
  Parameters parameters;
  /// The parameters that no expression of the case uses: they can act only through the geometry.
  std::vector<std::string> geometry_only_parameters;
  MeshSettings mesh;
  Problem problem;
  Accuracy accuracy;
  std::vector<Region> regions;
  std::vector<Winding> windings;
  std::vector<Boundary> boundaries;
  std::vector<Body> bodies;
  std::vector<Probe> probes;
  std::vector<Line> lines;
};

}  // namespace eddy2d
