#pragma once

#include "input/case/case.h"
#include "input/toml/table_reader.h"

namespace eddy2d {

/// The tables of a case's windings and circuit, as they would be written without `[connections]`.
struct Wiring {
  std::vector<Node> windings;
  std::vector<Node> elements;
  std::vector<Connection> connections;
};

/// Gives each winding of a connection its nodes, and each driven connection a source between its ends.
Wiring read_wiring(TableReader& top);

}  // namespace eddy2d
