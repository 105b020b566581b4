#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/log.h"
#include "import/drawing/healing.h"

namespace eddy2d {

struct DxfUnit {
  const char* name = "";
  double metres = 1;
};

/// The curves of a drawing's model space, with its blocks put in.
struct DxfDrawing {
  std::vector<DrawnStroke> strokes;
  std::vector<std::string> layer_of_source;
  std::optional<DxfUnit> unit;
};

/// Of those `layers`, or of all that are shown if there are none. The log is told what is left out.
DxfDrawing read_dxf(const std::filesystem::path& file, const Location& named_at,
                    const std::vector<std::string>& layers, Log& log);

}  // namespace eddy2d
