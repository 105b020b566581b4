#include "study/moving_meshes.h"

#include "formulations/moving/collisions.h"
#include "formulations/moving/moving_mesh.h"

namespace eddy2d {

MovingMeshes::MovingMeshes(const Study& study) {
  for (const Case& description : study.cases) {
    const std::vector<Interval> strokes = strokes_of(description);
    strokes_.resize(std::max(strokes_.size(), strokes.size()));
    for (std::size_t k = 0; k < strokes.size(); ++k) strokes_[k].include(strokes[k]);
  }
}

Model MovingMeshes::set_in_motion(Model model, Log& log) {
  if (strokes_.empty()) return model;
  std::vector<bool> airs(model.description().regions.size());
  for (int region = 0; region < count_of(airs); ++region) airs[region] = is_air(model.description(), region);
  std::shared_ptr<const CoarseMesh>& mesh = known_[{model.shared_mesh(), airs}];
  if (!mesh) mesh = moving_mesh(model, strokes_, log);
  Model moving(model.description(), mesh);
  check_given_motions(moving);
  return moving;
}

}  // namespace eddy2d
