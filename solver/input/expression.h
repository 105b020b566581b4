#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/errors.h"
#include "base/parameters.h"
#include "base/vec2.h"

namespace eddy2d {

/// What an expression may depend on besides the parameters.
struct Variables {
  bool position = false;
  bool time = false;
};

/// A real function of position (in metres) and time. Copies share state, so use it from one thread.
class Expression {
 public:
  explicit Expression(double constant = 0) : constant_(constant) {}
  Expression(const std::string& text, const Parameters& parameters, Variables allowed, const Location& where);

  /// Throws an InputError where the value is not finite.
  double operator()(Vec2 position = {}, double time = 0) const;

  [[nodiscard]] Variables variables() const { return used_; }
  [[nodiscard]] bool is_zero() const { return !formula_ && constant_ == 0; }

 private:
  struct Formula;
  std::shared_ptr<Formula> formula_;
  double constant_ = 0;
  Variables used_;
};

/// The names that `text` uses, other than functions and the built-in constants.
std::vector<std::string> names_in_expression(const std::string& text, const Location& where);

/// Whether expressions give `name` a meaning of their own.
bool is_reserved_name(const std::string& name);

}  // namespace eddy2d
