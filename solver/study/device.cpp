#include "study/device.h"

#include "formulations/model/model.h"

namespace eddy2d {
namespace {

PartRole role_of(const Region& region) {
  if (region.material.is_magnet) return PartRole::magnet;
  if (region.current_density || (region.has_source() && !region.material.conducts())) return PartRole::source;
  if (region.material.is_magnetic()) return PartRole::iron;
  return region.material.conducts() ? PartRole::conductor : PartRole::air;
}

template <class Entries>
void include_names(const Entries& entries, std::vector<std::string>& names) {
  for (const Entry& entry : entries) {
    if (std::ranges::count(names, entry.name) == 0) names.push_back(entry.name);
  }
}

}  // namespace

void Device::include(const Model& model) {
  const Case& description = model.description();
  const auto add = [&](const Region& region, int index) {
    if (part(region.name) != nullptr) return;
    DevicePart added{region.name, region.material.name, role_of(region), ""};
    for (const Winding& winding : description.windings) {
      if (!winding.holds(index)) continue;
      added.role = PartRole::winding;
      added.winding = winding.name;
      added.is_return = std::ranges::count(winding.back, index) > 0;
    }
    parts.push_back(std::move(added));
  };
  for (int index = 0; index < count_of(description.regions); ++index) add(description.regions[index], index);
  for (const Region& surface : description.surfaces) add(surface, none);
  include_names(description.windings, windings);
  include_names(description.bodies, bodies);
  include_names(description.probes, probes);
  include_names(description.cages, cages);
}

const DevicePart* Device::part(const std::string& name) const {
  const auto found = std::ranges::find(parts, name, &DevicePart::name);
  return found == parts.end() ? nullptr : &*found;
}

}  // namespace eddy2d
