#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <set>
#include <string>

#include "output/report/sketch.h"
#include "study/solve_study.h"

namespace eddy2d {

/// The fields of one frame, in JSON for the page's script.
struct Picture {
  Frame frame;
  std::string drawing;  ///< the same text for all frames on one grid
  std::string maps;
};

/// Draws the frames that the report can step through: all, or some that are evenly spread.
class Illustrator {
 public:
  explicit Illustrator(const Study& study);

  void add_model(int sweep_index, const Model& model);
  [[nodiscard]] bool draws(Frame frame) const;
  /// The content of a file for `pictures_in`. A team draws together, and it is whole on its first rank.
  [[nodiscard]] std::string draw(Frame frame, const FieldSnapshot& snapshot);

 private:
  std::set<int> sweep_indices_;
  std::map<int, std::set<int>> instants_or_modes_;  ///< by sweep index
  int most_vertices_ = 0;
  std::map<int, Scene> scenes_;
  // Of the last frame, whose grid the next one often has.
  std::unique_ptr<Sketch> sketch_;
  std::string drawing_;
};

/// In order. If they are too large for a page together, some are left out evenly.
std::vector<Picture> pictures_in(const std::filesystem::path& folder);

}  // namespace eddy2d
