#pragma once

#include "analyses/results.h"
#include "base/log.h"
#include "input/case_file.h"
#include "quantities/local_fields.h"

namespace eddy2d {

/// Is told of results as they come. This base class ignores them.
class Observer {
 public:
  virtual ~Observer() = default;

  /// All input is good, and nothing is solved yet.
  virtual void start() {}
  /// `fields` belong to the last of the points so far, and last only for this call.
  virtual void add_point(const Results& /*so_far*/, const FieldView& /*fields*/) {}
};

/// Checks every case of the study against its mesh, which may throw an InputError, and only then solves them.
Results solve_study(const Study& study, Log& log, Observer& observer);

}  // namespace eddy2d
