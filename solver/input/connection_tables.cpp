#include "input/connection_tables.h"

#include <algorithm>

namespace eddy2d {
namespace {

Node text_node(const Node& place, const std::string& key, const std::string& text) {
  return {Node::Type::text, key, place.path, place.where, 0, text, {}};
}

Node nodes_between(const Node& place, const std::string& first, const std::string& second) {
  return {Node::Type::list,
          "nodes",
          place.path,
          place.where,
          0,
          "",
          {text_node(place, "", first), text_node(place, "", second)}};
}

int free_winding(const ValueReader& name, const std::vector<Node>& windings) {
  std::vector<std::string> names(windings.size());
  std::ranges::transform(windings, names.begin(), &Node::key);
  const auto index = static_cast<int>(std::ranges::find(names, name.name()) - names.begin());
  if (index == count_of(names))
    name.fail("there is no winding '" + name.name() + "'" + suggestion(name.name(), names));
  for (const Node& key : windings[index].children) {
    if (key.key == "current" || key.key == "voltage" || key.key == "nodes" ||
        key.key.starts_with("series_")) {
      name.fail("winding '" + name.name() +
                "' is connected here, so it can have no 'current', 'voltage', 'nodes', series element or "
                "other connection");
    }
  }
  return index;
}

void add_connection(const ValueReader& value, Wiring& wiring) {
  TableReader table(value, Section::connection);
  const Node& place = value.node();
  if (table.has("series") == table.has("parallel")) table.fail("give either 'series' or 'parallel'");
  if (std::ranges::count(std::array{table.has("current"), table.has("voltage"), table.has("nodes")}, true) !=
      1)
    table.fail("give either 'current' or 'voltage', or its 'nodes' in a circuit");
  Connection connection{{place.key, place.where}, table.has("parallel"), {}};
  const ValueReader list = table[connection.is_parallel ? "parallel" : "series"];
  const std::vector<ValueReader> parts = list.list();
  if (parts.empty()) list.fail("needs a winding");
  const std::string first = table.has("nodes") ? table["nodes"].pair().first.name() : place.key + " start";
  const std::string last = table.has("nodes") ? table["nodes"].pair().second.name() : place.key + " end";
  std::string from = first;
  for (const ValueReader& part : parts) {
    const int index = connection.windings.emplace_back(free_winding(part, wiring.windings));
    const std::string to = connection.is_parallel || &part == &parts.back() ? last : "after " + part.name();
    wiring.windings[index].children.push_back(nodes_between(place, from, to));
    if (!connection.is_parallel) from = to;
  }
  if (!table.has("nodes")) {
    const std::string kind = table.has("current") ? "current" : "voltage";
    Node source = table[kind].node();
    source.key = "value";
    connection.supply = count_of(wiring.elements);
    Node& supply = wiring.elements.emplace_back(place);
    supply.key += " supply";
    supply.children = {
        text_node(place, "kind", kind), source,
        kind == "current" ? nodes_between(place, last, first) : nodes_between(place, first, last)};
  }
  wiring.connections.push_back(std::move(connection));
}

}  // namespace

Wiring read_wiring(TableReader& top) {
  Wiring wiring;
  for (const ValueReader& winding : top.entries("windings")) wiring.windings.push_back(winding.node());
  for (const ValueReader& element : top.entries("circuit")) wiring.elements.push_back(element.node());
  for (const ValueReader& connection : top.entries("connections")) add_connection(connection, wiring);
  return wiring;
}

}  // namespace eddy2d
