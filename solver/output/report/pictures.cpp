#include "output/report/pictures.h"

#include <fstream>
#include <nlohmann/json.hpp>

#include "output/report/evenly_spread.h"
#include "output/report/packing.h"

namespace eddy2d {
namespace {

using PictureJson = nlohmann::json;
using VertexPlanes = std::vector<std::vector<float>>;

/// Enough for a slider, and each takes a tenth of a second on a real device.
constexpr int most_frames = 32;
/// A sweep of transients shows this many of its points at least.
constexpr int least_sweep_points = 4;
/// With the charts and the tables, this keeps a page under 10 MB.
constexpr std::size_t most_picture_bytes = 7'000'000;
/// A vertex takes about 10 bytes, and 25 at worst. A real device needs up to the lesser number.
constexpr int most_vertices_of_few = 200'000;
constexpr int most_vertices_of_many = 120'000;
constexpr int few_frames = 2;

/// Values are stored as asinh(value / knee), in steps of 1 %, which is one of a colour bar's shades.
constexpr double steps_per_e_fold = 100;
constexpr double linear_knee = 0.1;
constexpr double logarithmic_knee = 1e-3;
/// Over the span of a potential, so that its contours stay smooth under a zoom, or of a temperature.
constexpr double steps_in_span = 8192;
/// A span below this share of the values is the rounding of single precision.
constexpr double least_span = 1e-5;

enum class ColourScale { from_zero, logarithmic, least_to_greatest };
constexpr std::array colour_scale_names{"from_zero", "logarithmic", "least_to_greatest"};

struct FieldMap {
  const char* field;
  const char* title;
  ColourScale scale;
};

/// Each is drawn if the snapshot has its field, and that is not zero.
constexpr std::array<FieldMap, 4> field_maps{
    {{"B", "Flux density", ColourScale::from_zero},
     {"J", "Current density", ColourScale::from_zero},
     {"loss_density", "Loss density", ColourScale::logarithmic},
     {"temperature", "Temperature", ColourScale::least_to_greatest}}};

PictureJson box_as_json(const Box& box) { return {box.low.x, box.low.y, box.high.x, box.high.y}; }

template <class ToSteps>
std::string packed_plane(const std::vector<float>& values, const ToSteps& to_steps) {
  constexpr double most_steps = 1e9;
  std::vector<std::int32_t> steps;
  steps.reserve(values.size());
  for (const float value : values) {
    const double exact = to_steps(value);
    steps.push_back(std::isnan(exact)
                        ? 0
                        : static_cast<std::int32_t>(std::lround(std::clamp(exact, -most_steps, most_steps))));
  }
  return packed(steps);
}

/// Null if it is zero.
PictureJson companded_plane(const std::vector<float>& values, double knee) {
  if (std::ranges::count(values, 0.0F) == std::ssize(values)) return nullptr;
  return {{"knee", knee}, {"step", 1 / steps_per_e_fold}, {"data", packed_plane(values, [&](double value) {
                                                             return steps_per_e_fold *
                                                                    std::asinh(value / knee);
                                                           })}};
}

PictureJson linear_plane(const std::vector<float>& values, double offset, double span) {
  const double step = span > 0 ? span / steps_in_span : 1;
  return {{"offset", offset},
          {"step", step},
          {"data", packed_plane(values, [&](double value) { return (value - offset) / step; })}};
}

/// `planes` are those of `field`, at the vertices.
PictureJson map_as_json(const FieldMap& map, const NamedField& field, double top, VertexPlanes planes) {
  PictureJson json{{"field", map.field},
                   {"title", map.title},
                   {"unit", field.unit},
                   {"scale", colour_scale_names[static_cast<int>(map.scale)]},
                   {"top", top},
                   {"real", PictureJson::array()},
                   {"imaginary", PictureJson::array()}};
  if (map.scale == ColourScale::least_to_greatest) {
    // Where there is no such field, as in air that conducts no heat, it is not a number.
    double least = infinity;
    double greatest = -infinity;
    for (const double value : planes[0]) {
      least = std::min(least, value);
      greatest = std::max(greatest, value);
    }
    if (least > greatest) return nullptr;
    const double span = std::max(greatest - least, least_span * std::abs(greatest));
    json["bottom"] = least;
    json["top"] = least + span;
    for (float& value : planes[0])
      value = std::isnan(value) ? -std::numeric_limits<float>::infinity() : value;
    json["real"].push_back(linear_plane(planes[0], least, span));
    return json;
  }
  if (top == 0) return nullptr;
  const double knee = top * (map.scale == ColourScale::logarithmic ? logarithmic_knee : linear_knee);
  const auto is_zero = [](const std::vector<float>& plane) {
    return std::ranges::count(plane, 0.0F) == std::ssize(plane);
  };
  bool is_in_plane = false;
  for (int i = 0; i < count_of(planes); ++i) is_in_plane = is_in_plane || (i % 3 < 2 && !is_zero(planes[i]));
  json["has_sign"] = field.components == 3 && !is_in_plane;
  if (field.components == 3 && is_in_plane && !field.is_phasor) {
    for (std::size_t i = 0; i < planes[0].size(); ++i)
      planes[0][i] = std::hypot(planes[0][i], planes[1][i], planes[2][i]);
    planes.resize(1);
  }
  for (int i = 0; i < count_of(planes); ++i)
    json[i < field.components ? "real" : "imaginary"].push_back(companded_plane(planes[i], knee));
  return json;
}

PictureJson lines_as_json(const FieldLines& lines, Contouring contouring, const VertexPlanes& planes) {
  PictureJson json{{"map", lines.on_map},
                   {"title", lines.title},
                   {"span", contouring.span},
                   {"phase", contouring.phase},
                   {"planes", PictureJson::array()}};
  for (const std::vector<float>& plane : planes) {
    if (plane.empty() || !(contouring.span > least_span * std::abs(plane.front()))) return nullptr;
    json["planes"].push_back(linear_plane(plane, plane.front(), contouring.span));
  }
  return json;
}

PictureJson drawing_as_json(const Sketch::Triangles& sketch, const Framing& framing, const Scene& scene) {
  // Two triangles make a quadrilateral, which is much like the one before it.
  constexpr int corners_of_two_triangles = 6;
  PictureJson json{{"origin", {sketch.origin.x, sketch.origin.y}},
                   {"step", sketch.step},
                   {"whole", box_as_json(framing.whole())},
                   {"triangles", sketch.cells.size()},
                   {"x", packed(sketch.x)},
                   {"y", packed(sketch.y)},
                   {"regions", packed(sketch.regions)},
                   {"corners", packed(sketch.corners, corners_of_two_triangles)},
                   {"cells", packed(sketch.cells)},
                   {"names", PictureJson::object()},
                   {"curves", PictureJson::object()}};
  for (const auto& [group, name] : scene.regions) json["names"][std::to_string(group)] = name;
  // Each edge is a run of the same number of points, with x and y in turn.
  std::map<std::string, std::vector<std::int32_t>> curves;
  for (const Scene::Curve& curve : scene.curves) {
    for (const Vec2 point : curve.points) {
      for (const double distance : {point.x - sketch.origin.x, point.y - sketch.origin.y})
        curves[curve.part].push_back(static_cast<std::int32_t>(std::lround(distance / sketch.step)));
    }
  }
  for (const auto& [part, numbers] : curves) json["curves"][part] = packed(numbers, 2);
  json["points_on_edge"] = Scene::points_on_edge;
  return json;
}

std::string as_one_line(const PictureJson& json) {
  return json.dump(-1, ' ', false, PictureJson::error_handler_t::replace) + "\n";
}

std::size_t bytes_of_pictures(const std::vector<Picture>& pictures, const std::set<int>& kept) {
  std::set<std::string_view> drawings;
  std::size_t bytes = 0;
  for (const int index : kept) {
    const Picture& picture = pictures[index];
    bytes += picture.maps.size() + (drawings.insert(picture.drawing).second ? picture.drawing.size() : 0);
  }
  return bytes;
}

}  // namespace

Illustrator::Illustrator(const Study& study) {
  const int points = count_of(study.cases);
  const auto frames_of = [&](int point) {
    const Problem& problem = study.cases[point].problem;
    return std::max({1, count_of(problem.timeline.output_times), problem.modes});
  };
  const int each = std::min(frames_of(points - 1), most_frames / std::min(points, least_sweep_points));
  sweep_indices_ = evenly_spread(points, most_frames / each);
  for (const int point : sweep_indices_) instants_or_modes_[point] = evenly_spread(frames_of(point), each);
  most_vertices_ = each * points > few_frames ? most_vertices_of_many : most_vertices_of_few;
}

void Illustrator::add_model(int sweep_index, const Model& model) {
  if (sweep_indices_.contains(sweep_index)) scenes_[sweep_index] = scene_of(model);
}

bool Illustrator::draws(Frame frame) const {
  const int within = std::max(frame.instant, frame.mode);
  return sweep_indices_.contains(frame.sweep_index) &&
         (within == none || instants_or_modes_.at(frame.sweep_index).contains(within));
}

std::string Illustrator::draw(Frame frame, const FieldSnapshot& snapshot) {
  const Scene& scene = scenes_[frame.sweep_index];
  const Framing framing(snapshot, scene);
  if (!sketch_ || !sketch_->serves(snapshot)) {
    sketch_ = std::make_unique<Sketch>(snapshot, framing, most_vertices_);
    drawing_ = as_one_line(drawing_as_json(sketch_->triangles(), framing, scene));
  }
  const auto planes_of = [&](const NamedField& field, int first, int stride) {
    VertexPlanes planes;
    for (int i = first; i < count_of(field.planes); i += stride)
      planes.push_back(sketch_->at_vertices(field.planes[i]));
    return planes;
  };
  PictureJson fields{{"view", box_as_json(framing.view())}, {"maps", PictureJson::array()}};
  for (const FieldMap& map : field_maps) {
    const NamedField* field = snapshot.find(map.field);
    if (field == nullptr) continue;
    const double top = framing.top(*field);
    PictureJson json = map_as_json(map, *field, top, planes_of(*field, 0, 1));
    if (!json.is_null()) fields["maps"].push_back(std::move(json));
  }
  if (const FieldLines* lines = field_lines_of(snapshot)) {
    const NamedField& potential = *snapshot.find(lines->potential);
    const Contouring contouring = framing.contouring(potential, lines->component);
    fields["lines"] =
        lines_as_json(*lines, contouring, planes_of(potential, lines->component, potential.components));
  }
  return as_one_line({frame.sweep_index, frame.instant, frame.mode}) + drawing_ + as_one_line(fields);
}

std::vector<Picture> pictures_in(const std::filesystem::path& folder) {
  std::vector<Picture> all;
  std::error_code no_folder;
  for (const auto& entry : std::filesystem::directory_iterator(folder, no_folder)) {
    if (entry.path().extension() == ".unfinished") continue;
    std::ifstream file(entry.path());
    std::string head;
    Picture picture;
    if (!std::getline(std::getline(std::getline(file, head), picture.drawing), picture.maps)) continue;
    const PictureJson numbers = PictureJson::parse(head);
    picture.frame = {numbers[0].get<int>(), numbers[1].get<int>(), numbers[2].get<int>()};
    all.push_back(std::move(picture));
  }
  std::ranges::sort(all, {}, [](const Picture& picture) {
    return std::tuple(picture.frame.sweep_index, picture.frame.instant, picture.frame.mode);
  });
  if (all.empty()) return all;
  int count = count_of(all);
  while (count > 1 && bytes_of_pictures(all, evenly_spread(count_of(all), count)) > most_picture_bytes)
    --count;
  std::vector<Picture> kept;
  for (const int index : evenly_spread(count_of(all), count)) kept.push_back(std::move(all[index]));
  return kept;
}

}  // namespace eddy2d
