#include "cli/templates.h"

#include <fmt/core.h>

#include <fstream>

#include "base/names.h"
#include "import/drawing/face_picture.h"
#include "import/dxf/drawn_faces.h"
#include "input/toml/toml_writing.h"
#include "output/terminal/terminal_log.h"
#include "system/uninterrupted.h"

namespace eddy2d {
namespace {

void write_picture(const std::string& file, const std::string& svg, Log& log) {
  const Uninterrupted whole;
  if (std::ofstream(file, std::ios::binary) << svg << std::flush) {
    log.note(fmt::format("'{}' shows the faces with their numbers", file));
  } else {
    log.warning(fmt::format("cannot write the picture '{}'", file));
  }
}

std::string unit_line(const DrawnFaces& drawn) {
  if (drawn.unit)
    return fmt::format("# The drawing states its unit: {}. The key `unit` would override that.\n",
                       drawn.unit->name);
  Box box;
  for (const Vec2 point : drawn.faces.graph().points) box.include(point);
  return fmt::format(
      "unit = \"{}\"  # CHECK THIS: m, cm, mm, um or in. The drawing states none, and is about {:.3g} "
      "across.\n",
      box.diagonal() < 1 ? "m" : "mm", box.diagonal());
}

std::string boundary_examples(const DrawnFaces& drawn, const std::vector<std::string>& layers) {
  const Stroke* longest = nullptr;
  for (int edge = 0; edge < drawn.faces.edge_count(); ++edge) {
    const Stroke& stroke = drawn.faces.stroke(edge);
    if (std::ranges::count(drawn.faces.beside(edge), none) == 1 &&
        (longest == nullptr || stroke.chord() > longest->chord()))
      longest = &stroke;
  }
  const Vec2 point = longest == nullptr ? Vec2() : longest->at(0.5);
  return fmt::format(
      "# [boundaries.side]\n# type = \"flux_parallel\"\n# at = [[{:.6g}, {:.6g}]]  # near the edge; or layer "
      "= {}\n\n",
      point.x, point.y, toml_quoted(layers.front()));
}

}  // namespace

std::string filled_template(const std::string& mesh_file, const TemplateParts& parts) {
  return fmt::format(R"(# `eddy2d keys` lists every key, and `eddy2d materials` the materials.
title = {0}

[mesh]
file = {1}  # relative to this file
{2}
[problem]
formulation = "planar"  # or axisymmetric, axial, sheet
analysis = "harmonic"  # or static, transient, modes
frequency = 50

[accuracy]
tolerance = 1e-3
# Only these must meet it, which saves time. Add those that you need, such as "coil.*" or "part.torque".
results = ["total.loss", "total.energy"]

# Every region needs its material.
{3}# An outer edge with no entry is flux_parallel. Others: flux_normal, open, uniform_field, periodic, ...
{4}# A source. A "solid" winding has eddy currents and no `turns`.
# [windings.coil]
# kind = "stranded"
# turns = 100
# go = [{5}]
# current = 1

# [bodies.part]
# regions = [{5}]

# [probes.spot]
# point = [0, 0]  # in metres
)",
                     toml_quoted(std::filesystem::path(mesh_file).stem().string()), toml_quoted(mesh_file),
                     parts.mesh_keys, parts.regions, parts.boundaries, toml_quoted(parts.some_region));
}

std::string drawing_template(const std::string& drawing_file) {
  TerminalLog log;
  const DrawnFaces drawn = find_drawn_faces({drawing_file, 1, false, {"eddy2d init"}}, false, log);
  TemplateParts parts;
  parts.mesh_keys = unit_line(drawn);
  std::vector<std::string> layers;
  std::string layer_list;
  for (const auto& [layer, edges] : drawn.edges_by_layer()) {
    layer_list += (layers.empty() ? "" : ", ") + toml_quoted(layer);
    layers.push_back(layer);
  }
  parts.mesh_keys += fmt::format(
      "# layers = [{}]  # to use only some\n# holes = [[x, y]]  # faces to leave out of the mesh\n",
      layer_list);
  parts.mesh_keys +=
      "# added_circles = [[x, y, radius]]  # as for the air around a device\n"
      "# added_lines = [[[x, y], [x, y]]]  # as to close the air gap of a sector\n";
  parts.regions =
      "# `at` has a point in each face of a region, in the drawing's unit. at = \"rest\" takes all other "
      "faces.\n";
  std::vector<Faces::InnerPoint> points;
  for (int face = 0; face < count_of(drawn.faces.list()); ++face) {
    const Vec2 point = points.emplace_back(drawn.faces.point_in(face)).position;
    parts.regions +=
        fmt::format("[regions.face{}]  # area {:.4g}\nat = [[{:.12g}, {:.12g}]]\nmaterial = \"air\"\n\n",
                    face + 1, drawn.faces.list()[face].area, point.x, point.y);
  }
  parts.boundaries = boundary_examples(drawn, layers);
  parts.some_region = fmt::format("face{}", points.size());
  write_picture(std::filesystem::path(drawing_file).stem().string() + "-faces.svg",
                picture_of(drawn.faces, points, drawn.loose_ends), log);
  return filled_template(drawing_file, parts);
}

}  // namespace eddy2d
