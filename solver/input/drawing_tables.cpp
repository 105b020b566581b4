#include "input/drawing_tables.h"

namespace eddy2d {
namespace {

std::string partner_of(const std::string& boundary) { return boundary + " partner"; }

class PickReader {
 public:
  PickReader(const ValueReader& root, bool is_drawing) : root_(root), is_drawing_(is_drawing) {}

  [[nodiscard]] std::optional<ValueReader> key(const Node& table, const std::string& name) const {
    const Node* node = table.find(name);
    if (node == nullptr) return std::nullopt;
    if (!is_drawing_) node->fail("this key has no meaning unless 'mesh.file' is a .dxf");
    return ValueReader(*node, root_.scope());
  }

  [[nodiscard]] std::vector<ValueReader> entries(const std::string& name) const {
    const Node* table = root_.node().find(name);
    return table == nullptr ? std::vector<ValueReader>() : ValueReader(*table, root_.scope()).entries();
  }

 private:
  ValueReader root_;
  bool is_drawing_;
};

std::vector<Vec2> read_points(const ValueReader& value) {
  std::vector<Vec2> points;
  for (const ValueReader& item : value.list()) {
    if (item.node().type != Node::Type::list) value.fail("expected a list of points, as in [[x, y]]");
    points.push_back(item.point());
  }
  return points;
}

Pick pick_by_points(const std::string& name, const ValueReader& value) {
  if (name.find('*') != std::string::npos) value.fail("what is picked by points needs a name without '*'");
  Pick pick{name, value.node().where, read_points(value)};
  if (pick.points.empty()) value.fail("needs a point");
  return pick;
}

void read_added_curves(const PickReader& reader, const Node& mesh, DrawingSettings& settings) {
  if (const auto lines = reader.key(mesh, "added_lines")) {
    for (const ValueReader& chain : lines->list()) {
      if (settings.added_lines.emplace_back(read_points(chain)).size() < 2)
        chain.fail("a line needs two points or more");
    }
  }
  if (const auto circles = reader.key(mesh, "added_circles")) {
    for (const ValueReader& circle : circles->list()) {
      const std::vector<ValueReader> numbers = circle.list();
      if (numbers.size() != 3) circle.fail("a circle is [x, y, radius]");
      settings.added_circles.push_back({{numbers[0].number(), numbers[1].number()}, numbers[2].positive()});
    }
  }
}

void add_edge_picks(const PickReader& reader, const Node& entry, std::vector<Pick>& picks) {
  const std::optional<ValueReader> at = reader.key(entry, "at");
  const std::optional<ValueReader> layer = reader.key(entry, "layer");
  if (at && layer) entry.fail("give 'at' or 'layer', not both");
  if (at) {
    picks.push_back(pick_by_points(entry.key, *at));
  } else if (layer || entry.key.find('*') == std::string::npos) {
    picks.push_back({entry.key, entry.where, {}, layer ? layer->name() : entry.key});
  }
  if (const auto partner = reader.key(entry, "partner_at"))
    picks.push_back(pick_by_points(partner_of(entry.key), *partner));
}

}  // namespace

std::shared_ptr<const DrawingSettings> read_drawing_settings(const ValueReader& root, bool is_drawing) {
  const PickReader reader(root, is_drawing);
  DrawingSettings settings;
  const Node& mesh = *root.node().find("mesh");
  settings.has_unit = mesh.find("unit") != nullptr;
  if (const auto holes = reader.key(mesh, "holes")) settings.holes = read_points(*holes);
  read_added_curves(reader, mesh, settings);
  if (const auto layers = reader.key(mesh, "layers")) {
    for (const ValueReader& layer : layers->list()) settings.layers.push_back(layer.name());
    if (settings.layers.empty()) layers->fail("name a layer, or leave the key out to use all that are shown");
  }
  for (const ValueReader& region : reader.entries("regions")) {
    const std::optional<ValueReader> at = reader.key(region.node(), "at");
    if (!at && is_drawing)
      region.fail("a region of a .dxf needs 'at'; `eddy2d init` lists a point in each face");
    if (!at) continue;
    const bool is_rest = at->node().type == Node::Type::text && at->choice<bool>({{"rest", true}});
    settings.faces.push_back(is_rest ? Pick{region.node().key, at->node().where, {}}
                                     : pick_by_points(region.node().key, *at));
  }
  for (const char* table : {"boundaries", "shells"}) {
    for (const ValueReader& entry : reader.entries(table))
      add_edge_picks(reader, entry.node(), settings.edges);
  }
  return is_drawing ? std::make_shared<const DrawingSettings>(std::move(settings)) : nullptr;
}

void pass_over_picks(TableReader& table) {
  for (const char* key : {"at", "layer"}) {
    if (table.has(key)) static_cast<void>(table[key]);
  }
}

std::string read_partner(TableReader& table, const std::string& boundary) {
  if (!table.has("partner_at")) return table["partner"].name();
  if (table.has("partner")) table.fail("give 'partner' or 'partner_at', not both");
  static_cast<void>(table["partner_at"]);
  return partner_of(boundary);
}

}  // namespace eddy2d
