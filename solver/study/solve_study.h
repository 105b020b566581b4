#pragma once

#include "base/log.h"
#include "input/case_file.h"
#include "quantities/local_fields.h"
#include "study/results.h"

namespace eddy2d {

/// Which fields of a study these are.
struct Frame {
  int sweep_index = 0;
  int instant = none;  ///< in a transient, the index of the output time
  int mode = none;     ///< counted from 0

  bool operator==(const Frame&) const = default;
};

/// Is told of results as they come. This base class ignores them.
class Observer {
 public:
  virtual ~Observer() = default;

  /// The model of a point of the sweep, whole. It lasts only for the call.
  virtual void add_model(int /*sweep_index*/, const Model& /*model*/) {}
  /// All input is good, and nothing is solved yet.
  virtual void start() {}
  /// A later call for the same frame is more accurate. `fields` last only for the call.
  virtual void add_fields(Frame /*frame*/, const FieldView& /*fields*/) {}
  /// A copy of this observer in another process was given this frame.
  virtual void note_fields(Frame /*frame*/) {}
  [[nodiscard]] virtual bool wants_update() const { return true; }
  /// The last points of a transient that is still running have no errors yet.
  virtual void update(const Results& /*so_far*/) {}
};

class Formulation;

/// Meshes and checks every case, and solves none. Throws an InputError.
std::vector<std::unique_ptr<Formulation>> prepare(const Study& study, Log& log);

/// Checks every case of the study against its mesh, which may throw an InputError, and only then solves them.
/// One problem gets `processes` threads. A sweep is spread over as many copies of this process, which must
/// not have solved anything before; under `mpirun` the ranks share a mesh that is solved as given, or else
/// the points of a sweep, whose results then only the first rank gets.
Results solve_study(const Study& study, Log& log, Observer& observer, int processes = 1);

}  // namespace eddy2d
