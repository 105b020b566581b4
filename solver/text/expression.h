#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "base/errors.h"
#include "base/parameters.h"
#include "base/vec2.h"
#include "text/waveform.h"

namespace eddy2d {

/// What an expression may depend on besides the parameters.
struct Variables {
  bool position = false;
  bool time = false;
  /// What the two coordinates of the position stand for, and are called: `x` and `y`, a body's `position` and
  /// `velocity`, or a `temperature`.
  enum class Coordinates : char { place, motion, temperature } coordinates = Coordinates::place;
};

/// Digests of the way that one evaluation took through an expression.
struct Branches {
  std::uint64_t choices = 0;    ///< stays the same while the expression is smooth
  std::uint64_t landmarks = 0;  ///< changes where a sum changes its sign, or an angle its quadrant
};

/// A real function of position (in metres) and time. Copies share state, and threads may only evaluate it.
class Expression {
 public:
  Expression() = default;
  explicit Expression(double constant) : constant_(constant) {}
  Expression(const std::string& text, const Parameters& parameters, Variables allowed, const Location& where);

  /// Throws an InputError where the value is not finite.
  double operator()(Vec2 position = {}, double time = 0) const;

  /// This expression times a waveform.
  [[nodiscard]] Expression times(std::shared_ptr<const Waveform> waveform) const;

  /// For a look at how the expression varies in time: its value, or zero where it has none.
  [[nodiscard]] double sample(Vec2 position, double time) const;
  [[nodiscard]] Branches branches(Vec2 position, double time) const;
  /// False if time enters through a waveform alone.
  [[nodiscard]] bool has_formula_of_time() const;

  [[nodiscard]] Variables variables() const { return used_; }
  [[nodiscard]] bool is_zero() const { return !formula_ && constant_ == 0; }

 private:
  struct Formula;
  std::shared_ptr<Formula> formula_;
  std::shared_ptr<const Waveform> waveform_;
  double constant_ = 0;
  Variables used_;
};

/// The names that `text` uses, other than functions and the built-in constants.
std::vector<std::string> names_in_expression(const std::string& text, const Location& where);

/// Whether expressions give `name` a meaning of their own.
bool is_reserved_name(const std::string& name);

}  // namespace eddy2d
