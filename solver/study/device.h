#pragma once

#include <string>
#include <vector>

namespace eddy2d {

class Model;

/// What a part is to the eye of an engineer. The first that fits counts.
enum class PartRole { winding, magnet, source, iron, conductor, air };

/// A region, a shell or an impedance edge.
struct DevicePart {
  std::string name;
  std::string material;
  PartRole role = PartRole::air;
  std::string winding;  ///< empty if it is in none
  bool is_return = false;
};

/// The things that own results, in the order of the case.
struct Device {
  std::vector<DevicePart> parts;
  std::vector<std::string> windings;
  std::vector<std::string> bodies;
  std::vector<std::string> probes;
  std::vector<std::string> cages;

  /// Adds what is not here yet: the points of a sweep may differ, as in their number of turns.
  void include(const Model& model);
  /// Null if there is none.
  [[nodiscard]] const DevicePart* part(const std::string& name) const;
};

}  // namespace eddy2d
