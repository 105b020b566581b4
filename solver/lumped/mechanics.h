#pragma once

#include "fem/equation.h"
#include "input/case/case.h"
#include "linear/block.h"
#include "quantities/meter.h"
#include "quantities/quantity.h"

namespace eddy2d {

/// The lumped values of a state, and their part of m(u), to be changed together.
struct LumpedState {
  std::span<Complex> values;
  std::span<Complex> storage;
};

/// The travels of a case's bodies: given ones, and those that the field drives as lumped unknowns beside it.
class BodyMotions {
 public:
  /// Appends its lumped values. The case must outlive it.
  BodyMotions(const Case& description, std::vector<Lumped>& lumped);

  [[nodiscard]] int count() const { return count_of(members_); }
  [[nodiscard]] Pose pose(std::span<const Complex> values, double time) const;
  [[nodiscard]] FreeTravel free_travel(int freedom) const { return members_[freedom].free; }

  /// Lumped value i is entry `first_entry + i`.
  void add_blocks(int first_entry, std::vector<Block>& blocks) const;
  /// The loads, and what holds a body.
  void add_varying_terms(std::span<const Complex> values, double time, std::vector<VaryingTerm>& terms) const;

  /// Puts the free bodies where they start, and clamps them.
  void place(LumpedState state) const;
  /// Clamps them where they are. The storage may be left out.
  void clamp(LumpedState state) const;
  /// Lets them go, with the velocities that they start with.
  void release(LumpedState state) const;
  /// Two for each free body, which stay positive until it must land on a stop or leave one.
  [[nodiscard]] std::vector<double> guards(Meter& meter) const;
  void pass_guard(int guard, LumpedState state) const;

  [[nodiscard]] Measure velocity(int freedom, Meter& meter) const;
  /// That which the field gives to all the bodies.
  [[nodiscard]] double power(Meter& meter) const;
  /// `scales` has a small position for each travel.
  void add_results(Meter& meter, const Pose& scales, Quantities& quantities) const;

 private:
  enum class Hold { on_low_stop = -1, free = 0, on_high_stop = 1, clamped = 2 };

  struct Member {
    const Body* body = nullptr;
    const Travel* travel = nullptr;
    const Mechanics* mechanics = nullptr;
    FreeTravel free{};
    int reaction = none;  ///< the force of what holds it
    int hold = none;      ///< a Hold, which only an event changes
  };

  static void set(const Member& member, Hold hold, double position, double velocity, LumpedState state);

  const Problem& problem_;
  std::vector<Member> members_;
  std::vector<int> free_;  ///< those among them that have mechanics
};

}  // namespace eddy2d
