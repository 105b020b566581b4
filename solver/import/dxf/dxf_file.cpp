#include "import/dxf/dxf_file.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "base/limits.h"
#include "base/names.h"
#include "import/dxf/dxf_entities.h"
#include "import/plain_text.h"
#include "system/text_file.h"

namespace eddy2d {
namespace {

using Records = std::span<const DxfRecord>;

// Bits of a group of code 70.
constexpr unsigned frozen_layer_bit = 1;
constexpr unsigned external_block_bit = 4;
constexpr unsigned polygon_mesh_bit = 16;
constexpr unsigned face_mesh_bit = 64;
/// Blocks may hold text and dimensions beside their curves, so they get more room than those.
constexpr int most_placed_entities = 10 * limits::drawing_curves;

std::optional<DxfUnit> unit_of(const DxfRecord& insunits) {
  static const std::map<double, DxfUnit> units{
      {1, {"in", 0.0254}}, {2, {"ft", 0.3048}},         {4, {"mm", 1e-3}},     {5, {"cm", 1e-2}},
      {6, {"m", 1}},       {8, {"microinch", 2.54e-8}}, {9, {"mil", 2.54e-5}}, {10, {"yd", 0.9144}},
      {12, {"nm", 1e-9}},  {13, {"um", 1e-6}},          {14, {"dm", 0.1}}};
  const auto found = units.find(insunits.number(70));
  return found == units.end() ? std::nullopt : std::optional(found->second);
}

bool is_annotation(const std::string& type) {
  static const std::set<std::string> types{
      "TEXT",  "MTEXT", "ATTDEF", "ATTRIB", "LEADER", "MLEADER", "MULTILEADER", "TOLERANCE",  "HATCH",
      "POINT", "SOLID", "XLINE",  "RAY",    "IMAGE",  "WIPEOUT", "VIEWPORT",    "ACAD_TABLE", "OLE2FRAME"};
  return types.contains(type) || type.ends_with("DIMENSION");
}

std::string counted(const std::map<std::string, int>& counts) {
  std::string text;
  for (const auto& [what, count] : counts)
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, what);
  return text;
}

class DxfAssembler {
 public:
  DxfAssembler(Records records, const std::vector<std::string>& layers) {
    for (const std::string& layer : layers) chosen_.insert(in_capitals(layer));
    for (auto record = records.begin(); record != records.end(); ++record) {
      const auto up_to = [&](const char* last) {
        return Records(record, std::ranges::find(record, records.end(), last, &DxfRecord::type));
      };
      if (record->type == "$INSUNITS") drawing_.unit = unit_of(*record);
      if (record->type == "LAYER" && (record->has_flag(frozen_layer_bit) || record->number(62) < 0))
        hidden_.insert(in_capitals(record->name));
      if (record->type == "BLOCK") {
        const Records block = blocks_[in_capitals(record->name)] = up_to("ENDBLK");
        record += std::ssize(block) - 1;
      } else if (record->type == "SECTION" && in_capitals(record->name) == "ENTITIES") {
        const Records section = sections_.emplace_back(up_to("ENDSEC"));
        record += std::ssize(section) - 1;
      }
    }
  }

  DxfDrawing run(const Location& file, Log& log) {
    for (const Records section : sections_) add_entities(section.subspan(1), {}, "0", 0);
    const std::string name = std::filesystem::path(file.source).filename().string();
    if (!skipped_.empty()) log.note(fmt::format("{}: skipped {}", name, counted(skipped_)));
    if (!unread_.empty())
      log.warning(
          fmt::format("{}: cannot read {}; if that is part of the shape, explode it into lines and arcs",
                      name, counted(unread_)));
    for (const std::string& remark : remarks_) log.note(name + ": " + remark);
    return std::move(drawing_);
  }

  /// Those that have curves, used or not.
  std::set<std::string> layers_seen;

 private:
  void add_entities(Records records, const Placement& placement, const std::string& inherited_layer,
                    int depth) {
    for (auto record = records.begin(); record != records.end();) {
      auto end = record + 1;
      while (record->type == "POLYLINE" && end != records.end() && end->type == "VERTEX") ++end;
      if (++placed_ > most_placed_entities || count_of(drawing_.strokes) > limits::drawing_curves)
        refuse_size(*record);
      add_entity({record, end}, placement, record->layer == "0" ? inherited_layer : record->layer, depth);
      record = end;
    }
  }

  [[noreturn]] static void refuse_size(const DxfRecord& record) {
    throw InputError(
        record.where,
        fmt::format("with its blocks put in, a drawing may have {} curves and {} entities at most",
                    limits::drawing_curves, most_placed_entities));
  }

  /// Empty if it is to be read.
  [[nodiscard]] std::string reason_to_skip(const DxfRecord& head, const std::string& layer) const {
    const std::string key = in_capitals(layer);
    if (head.number(67) == 1) return "in paper space";
    if (is_annotation(head.type)) return head.type;
    if (head.number(60) == 1) return "invisible";
    // The curves of a block may have layers of their own.
    if (!chosen_.empty()) return chosen_.contains(key) || head.type == "INSERT" ? "" : "on other layers";
    return hidden_.contains(key) || key == "DEFPOINTS" ? "on the hidden layer '" + layer + "'" : "";
  }

  void add_entity(Records entity, const Placement& placement, const std::string& layer, int depth) {
    const DxfRecord& head = entity.front();
    if (head.type == "SEQEND") return;
    if (is_drawn_entity(head.type)) layers_seen.insert(layer);
    if (const std::string reason = reason_to_skip(head, layer); !reason.empty()) {
      ++skipped_[reason];
      return;
    }
    const bool is_mesh =
        head.type == "POLYLINE" && (head.has_flag(polygon_mesh_bit) || head.has_flag(face_mesh_bit));
    if (is_mesh || !is_drawn_entity(head.type)) {
      ++unread_[is_mesh ? "POLYLINE mesh" : excerpt_of(head.type)];
      return;
    }
    const auto [found, is_new] = shapes_.try_emplace(&head);
    if (is_new) found->second = shape_of(entity);
    const DxfShape& shape = found->second;
    add_remarks(head, shape);
    for (const Placement& copy : shape.copies) add_block(head, placement.after(copy), layer, depth + 1);
    std::vector<Stroke> strokes;
    for (const Stroke& stroke : shape.strokes) placement.add_image(stroke, strokes);
    for (Stroke& stroke : strokes) {
      if (!(length(stroke.from) + length(stroke.at(0.5)) + length(stroke.to) < limits::data_magnitude))
        throw InputError(head.where, "this " + head.type + " is too large to be meant");
      drawing_.strokes.push_back({std::move(stroke), count_of(drawing_.layer_of_source)});
    }
    if (!strokes.empty()) drawing_.layer_of_source.push_back(layer);
  }

  void add_remarks(const DxfRecord& head, const DxfShape& shape) {
    if (shape.is_guessed)
      remarks_.insert("a spline that has only fit points is taken as the cubic one through them");
    if (head.type == "LINE" && head.number(30) != head.number(31))
      remarks_.insert("lines that rise in z are seen from above");
    if (head.type.ends_with("POLYLINE") &&
        (head.number(40) != 0 || head.number(41) != 0 || head.number(43) != 0))
      remarks_.insert("a polyline that has a width is taken as its middle line");
  }

  void add_block(const DxfRecord& insert, const Placement& placement, const std::string& layer, int depth) {
    const auto found = blocks_.find(in_capitals(insert.name));
    const auto refuse = [&](const std::string& cause) {
      throw InputError(insert.where, "the block '" + excerpt_of(insert.name) + "' " + cause);
    };
    if (found == blocks_.end()) refuse("is not defined");
    const DxfRecord& block = found->second.front();
    if (block.has_flag(external_block_bit)) refuse("is in another file; bind it into this one");
    if (!block.bad_number.empty()) refuse("is damaged: " + block.bad_number);
    if (depth > limits::block_nesting)
      refuse(fmt::format("holds itself, or is nested more than {} deep", limits::block_nesting));
    if (++placed_ > most_placed_entities) refuse_size(insert);
    add_entities(found->second.subspan(1),
                 placement.after({{1, 0}, {0, 1}, {-block.number(10), -block.number(20)}}), layer, depth);
  }

  std::set<std::string> chosen_;
  std::set<std::string> hidden_;
  std::map<std::string, Records> blocks_;
  std::vector<Records> sections_;
  std::map<const DxfRecord*, DxfShape> shapes_;
  int placed_ = 0;
  std::map<std::string, int> skipped_;
  std::map<std::string, int> unread_;
  std::set<std::string> remarks_;
  DxfDrawing drawing_;
};

}  // namespace

DxfDrawing read_dxf(const std::filesystem::path& file, const Location& named_at,
                    const std::vector<std::string>& layers, Log& log) {
  const Location where{file.string()};
  const std::string bytes = read_bytes(file, named_at);
  if (bytes.starts_with("AutoCAD Binary DXF") || bytes.starts_with("AC10"))
    throw InputError(where, "this is a binary DXF or a DWG file; save it as an ASCII DXF");
  const std::vector<DxfRecord> records = dxf_records_in(read_text_file(file, named_at), file.string());
  DxfAssembler assembler(records, layers);
  DxfDrawing drawing = assembler.run(where, log);
  const std::vector<std::string> known(assembler.layers_seen.begin(), assembler.layers_seen.end());
  for (const std::string& layer : layers) {
    if (std::ranges::count(known, in_capitals(layer), in_capitals) == 0)
      throw InputError(named_at, fmt::format("the drawing has no curves on a layer '{}'{}", layer,
                                             suggestion(layer, known)));
  }
  return drawing;
}

}  // namespace eddy2d
