#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <memory>
#include <set>
#include <string>

#include "output/report/report.h"
#include "study/solve_study.h"

namespace eddy2d {

/// Writes a run's files as they come, each whole or not at all.
///
/// If the folder holds the results of an earlier run, the new files wait in its subfolder "incomplete", and
/// replace the old ones only when the run is finished. Once a file could not be written, every later write
/// throws, so that a run with gaps replaces nothing.
class ResultFolder final : public Observer {
 public:
  /// When field files are written. The report has pictures unless it is `never`.
  enum class Fields { unless_long_sweep, always, only_pictures, never };

  ResultFolder(std::filesystem::path folder, const Study& study, Fields fields = Fields::unless_long_sweep);

  [[nodiscard]] bool writes_fields() const { return writes_fields_; }

  [[nodiscard]] bool draws(Frame frame) const { return illustrator_ && illustrator_->draws(frame); }

  void add_model(int sweep_index, const Model& model) override;
  /// Throws an InputError if the folder cannot be written.
  void start() override;
  void add_fields(Frame frame, const FieldView& fields) override;
  void add_snapshot(Frame frame, const FieldSnapshot& snapshot);
  void note_fields(Frame frame) override;
  [[nodiscard]] bool wants_update() const override { return Clock::now() >= next_update_; }
  void update(const Results& so_far) override;
  void finish(const Results& results);

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::size_t longest_short_sweep = 20;

  [[nodiscard]] std::string file_of(Frame frame) const;
  void require_no_failure() const;
  void write_text(const std::string& name, const std::string& text);
  void write_fields_as_team(const std::string& name, const FieldSnapshot& fields);
  [[nodiscard]] std::filesystem::path unfinished(const std::string& name) const {
    const std::filesystem::path file = working_ / name;
    return file.parent_path() / ("." + file.filename().string() + ".unfinished");
  }
  [[noreturn]] void fail_to_write(const std::string& name);
  void write_series(const Results& results);
  void write_results(const Results& results);

  std::filesystem::path folder_;
  ReportedSettings settings_;
  bool is_sweep_;
  bool writes_fields_;
  std::optional<Illustrator> illustrator_;
  std::filesystem::path working_;
  std::set<std::string> written_;
  std::set<std::string> earlier_lines_;      ///< the files of lines that the run in the folder wrote
  std::set<std::string> interrupted_lines_;  ///< and those of one in "incomplete"
  Clock::time_point next_update_;
  std::shared_ptr<std::atomic<bool>> has_failed_;  ///< here, or in a process of the sweep
};

}  // namespace eddy2d
