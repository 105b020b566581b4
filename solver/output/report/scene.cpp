#include "output/report/scene.h"

#include "formulations/model/model.h"

namespace eddy2d {

Scene scene_of(const Model& model) {
  Scene scene;
  const CoarseMesh& mesh = model.mesh();
  for (int cell = 0; cell < count_of(mesh.cells); ++cell)
    scene.regions.try_emplace(model.group_number(cell), model.region(cell).name);
  Device device;
  device.include(model);
  for (const auto& [group, name] : scene.regions) {
    if (device.part(name)->role == PartRole::air) scene.air.insert(group);
  }
  for (int edge = 0; edge < count_of(mesh.edges); ++edge) {
    if (model.surface(edge) == nullptr) continue;
    Scene::Curve& curve = scene.curves.emplace_back(Scene::Curve{model.surface(edge)->name, {}});
    for (int i = 0; i < Scene::points_on_edge; ++i)
      curve.points.push_back(mesh.point_on(mesh.edges[edge], 1.0 * i / (Scene::points_on_edge - 1)));
  }
  return scene;
}

}  // namespace eddy2d
