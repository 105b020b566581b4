// Newton's law for a body of mass m at the position q, with the energy W of the field and the reaction R of a
// stop:
//
//   m dv/dt + dW/dq - load - R = 0,     dq/dt - v = 0,     and R = 0, or v = 0 while it is held.
//
// The moving terms of the field add dW/dq. An impact is an event between two time steps, and has no rebound.

#include "lumped/mechanics.h"

namespace eddy2d {
namespace {

/// The relative step of the differences that give a load's slopes, which only Newton's method uses.
constexpr double load_step = 1e-6;
/// A body has reached a stop once it is this share of the way between the two beyond it: well above rounding.
constexpr double stop_slack = 1e-10;

int add_value(std::vector<Lumped>& lumped) {
  lumped.emplace_back();
  return count_of(lumped) - 1;
}

}  // namespace

BodyMotions::BodyMotions(const Case& description, std::vector<Lumped>& lumped)
    : problem_(description.problem) {
  for (const Body& body : description.bodies) {
    for (const Travel& travel : body.travels) {
      if (!travel.mechanics) {
        members_.push_back({&body, &travel});
        continue;
      }
      free_.push_back(count());
      members_.push_back({&body,
                          &travel,
                          &*travel.mechanics,
                          {add_value(lumped), add_value(lumped)},
                          add_value(lumped),
                          add_value(lumped)});
    }
  }
}

Pose BodyMotions::pose(std::span<const Complex> values, double time) const {
  Pose pose{};
  for (int k = 0; k < count(); ++k) {
    const Member& member = members_[k];
    pose[k] =
        member.mechanics != nullptr ? values[member.free.position].real() : member.travel->position(time);
  }
  return pose;
}

void BodyMotions::add_blocks(int first_entry, std::vector<Block>& blocks) const {
  for (const int k : free_) {
    const Member& member = members_[k];
    blocks.push_back({{first_entry + member.free.position, first_entry + member.free.velocity,
                       first_entry + member.reaction},
                      Eigen::Matrix3d{{0, 0, -1}, {0, -1, 0}, {0, 0, 0}},
                      Eigen::Matrix3d{{0, member.mechanics->inertia, 0}, {1, 0, 0}, {0, 0, 0}}});
    blocks.push_back({{first_entry + member.hold}, {}, Eigen::MatrixXd::Ones(1, 1)});
  }
}

void BodyMotions::add_varying_terms(std::span<const Complex> values, double time,
                                    std::vector<VaryingTerm>& terms) const {
  for (const int k : free_) {
    const Member& member = members_[k];
    const double shown = member.travel->shown_per_unit();
    const double position = values[member.free.position].real();
    const double velocity = values[member.free.velocity].real();
    if (!std::isfinite(position + velocity)) {
      terms.push_back({{member.free.position, member.free.velocity, none}, {}, position + velocity, true});
    } else {
      const auto load = [&](double q, double v) {
        return member.mechanics->load({shown * q, v}, std::max(time, 0.0));
      };
      const double now = load(position, velocity);
      const double further = load_step * (std::abs(position) + load_step);
      const double faster = load_step * (std::abs(velocity) + load_step);
      const double stiffness = (now - load(position + further, velocity)) / further;
      const double damping = (now - load(position, velocity + faster)) / faster;
      terms.push_back({{member.free.position, member.free.velocity, none},
                       {stiffness, damping, 0},
                       -now - stiffness * position - damping * velocity,
                       true});
    }
    const bool is_free = std::lround(values[member.hold].real()) == 0;
    terms.push_back(
        {{member.reaction, member.free.velocity, none}, {is_free ? 1.0 : 0, is_free ? 0 : 1.0, 0}});
  }
}

void BodyMotions::set(const Member& member, Hold hold, double position, double velocity, LumpedState state) {
  state.values[member.hold] = state.storage[member.hold] = static_cast<double>(hold);
  state.values[member.free.position] = state.storage[member.free.velocity] = position;
  state.values[member.free.velocity] = velocity;
  state.storage[member.free.position] = member.mechanics->inertia * velocity;
}

void BodyMotions::place(LumpedState state) const {
  for (const int k : free_) set(members_[k], Hold::clamped, members_[k].mechanics->position, 0, state);
}

void BodyMotions::clamp(LumpedState state) const {
  for (const int k : free_) {
    state.values[members_[k].hold] = static_cast<double>(Hold::clamped);
    if (!state.storage.empty()) state.storage[members_[k].hold] = state.values[members_[k].hold];
  }
}

void BodyMotions::release(LumpedState state) const {
  for (const int k : free_) {
    const auto& [inertia, load, position, velocity, stops] = *members_[k].mechanics;
    const Hold hold = position == stops[0] && velocity <= 0   ? Hold::on_low_stop
                      : position == stops[1] && velocity >= 0 ? Hold::on_high_stop
                                                              : Hold::free;
    set(members_[k], hold, position, hold == Hold::free ? velocity : 0, state);
  }
}

std::vector<double> BodyMotions::guards(Meter& meter) const {
  std::vector<double> guards;
  for (const int k : free_) {
    const Member& member = members_[k];
    const auto hold = static_cast<Hold>(std::lround(meter.lumped(member.hold).value.real()));
    const double position = meter.lumped(member.free.position).value.real();
    const double reaction = meter.lumped(member.reaction).value.real();
    const auto [low, high] = member.mechanics->stops;
    const double slack = stop_slack * (high - low);
    guards.push_back(hold == Hold::free          ? position - low + slack
                     : hold == Hold::on_low_stop ? reaction
                                                 : infinity);
    guards.push_back(hold == Hold::free           ? high - position + slack
                     : hold == Hold::on_high_stop ? -reaction
                                                  : infinity);
  }
  return guards;
}

void BodyMotions::pass_guard(int guard, LumpedState state) const {
  const Member& member = members_[free_[guard / 2]];
  const bool lands = std::lround(state.values[member.hold].real()) == 0;
  set(member,
      !lands           ? Hold::free
      : guard % 2 == 0 ? Hold::on_low_stop
                       : Hold::on_high_stop,
      member.mechanics->stops[guard % 2], 0, state);
}

Measure BodyMotions::velocity(int freedom, Meter& meter) const {
  const Member& member = members_[freedom];
  if (member.mechanics != nullptr) return meter.lumped(member.free.velocity);
  if (!member.travel->varies() || meter.time() < 0) return {};
  const auto position = [&](double time) { return Complex(member.travel->position(time)); };
  return meter.inexact(problem_.rate_of(position, meter.time()).real());
}

// A free body's force follows from its acceleration, which is far smoother between two steps than the field
// is.
double BodyMotions::power(Meter& meter) const {
  double sum = 0;
  for (int k = 0; k < count(); ++k) {
    const Member& member = members_[k];
    const double speed = velocity(k, meter).value.real();
    if (speed == 0) continue;
    if (member.mechanics == nullptr) {
      sum += speed * meter.force_along(k).mean.value.real();
      continue;
    }
    const double shown = member.travel->shown_per_unit() * meter.lumped(member.free.position).value.real();
    sum += speed * (member.mechanics->inertia * meter.lumped_rate(member.free.velocity).value.real() -
                    member.mechanics->load({shown, speed}, std::max(meter.time(), 0.0)));
  }
  return sum;
}

void BodyMotions::add_results(Meter& meter, const Pose& scales, Quantities& quantities) const {
  for (int k = 0; k < count(); ++k) {
    const Member& member = members_[k];
    const Axis axis = member.travel->axis;
    const bool turns = axis == Axis::angle;
    const std::string component = axis == Axis::x ? "_x" : "_y";
    const std::string suffix = member.body->travels.size() > 1 ? component : "";
    const double shown = member.travel->shown_per_unit();
    const bool is_free = member.mechanics != nullptr;
    const std::string force = !is_free ? "" : turns ? "torque" : "force" + component;
    const double per_impulse = is_free ? 1 / member.mechanics->inertia : 0;
    const double run = is_free ? problem_.timeline.end() : 0;
    quantities.add_real(
        {member.body->name, "position" + suffix, turns ? "deg" : "m"},
        is_free ? shown * meter.lumped(member.free.position)
                : constant(member.travel->given({}, std::max(meter.time(), 0.0))),
        {"position", is_free ? shown * scales[k] : 0, "", {force, true, shown * run * per_impulse}});
    quantities.list.back().needs_sources = false;
    if (!problem_.is_transient()) continue;
    quantities.add_real({member.body->name, "velocity" + suffix, turns ? "rad/s" : "m/s"}, velocity(k, meter),
                        {"velocity", scales[k] / problem_.timeline.end(), "", {force, true, per_impulse}});
    quantities.list.back().needs_sources = false;
  }
}

}  // namespace eddy2d
