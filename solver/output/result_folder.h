#pragma once

#include <filesystem>
#include <optional>

#include "analyses/solve_study.h"
#include "base/scratch_folder.h"

namespace eddy2d {

/// Writes a run's files. They replace those of an earlier run only when all of them are whole.
class ResultFolder final : public Observer {
 public:
  explicit ResultFolder(std::filesystem::path folder) : folder_(std::move(folder)) {}

  /// Throws an InputError if the folder cannot be written.
  void start() override;
  void add_point(const Results& so_far, const FieldView& fields) override;
  void finish(const Results& results);

 private:
  void stage(const std::string& name, const std::string& text) const;

  std::filesystem::path folder_;
  std::optional<ScratchFolder> staging_;
};

}  // namespace eddy2d
