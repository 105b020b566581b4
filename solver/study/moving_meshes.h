#pragma once

#include <map>

#include "formulations/moving/walls.h"
#include "input/case_file.h"

namespace eddy2d {

/// Gives the models of one study meshes that follow their bodies. The points of a sweep over a position share
/// one.
class MovingMeshes {
 public:
  explicit MovingMeshes(const Study& study);

  /// Leaves a model alone if nothing in it moves.
  Model set_in_motion(Model model, Log& log);

 private:
  std::vector<Interval> strokes_;  ///< of the whole study
  /// By the mesh at rest, and which of its regions are air.
  std::map<std::pair<std::shared_ptr<const CoarseMesh>, std::vector<bool>>, std::shared_ptr<const CoarseMesh>>
      known_;
};

}  // namespace eddy2d
