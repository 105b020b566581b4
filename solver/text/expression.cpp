#include "text/expression.h"

#include <fmt/core.h>
#include <muParser.h>

#include <array>
#include <mutex>

#include "base/limits.h"
#include "base/names.h"
#include "text/branch_tracer.h"
#include "text/spaces.h"

namespace eddy2d {
namespace {

[[noreturn]] void fail(const Location& where, const std::string& text, const std::string& cause) {
  throw InputError(where, fmt::format("in the expression \"{}\": {}", text, cause));
}

std::array<std::string, 2> names_of_coordinates(Variables::Coordinates coordinates) {
  if (coordinates == Variables::Coordinates::motion) return {"position", "velocity"};
  return {coordinates == Variables::Coordinates::place ? "x" : "temperature", "y"};
}

bool has_assignment(const std::string& text) {
  for (std::size_t i = text.find('='); i != std::string::npos; i = text.find('=', i + 1)) {
    const bool compares =
        text[i + 1] == '=' || (i > 0 && std::string("<>!=").find(text[i - 1]) != std::string::npos);
    if (!compares) return true;
  }
  return false;
}

void check_limits(const std::string& text, const Location& where) {
  if (text.size() > limits::expression_length) {
    throw InputError(where,
                     fmt::format("an expression may have {} characters at most", limits::expression_length));
  }
  int depth = 0;
  for (const char c : text) {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (depth > limits::expression_nesting) {
      throw InputError(where, fmt::format("brackets in an expression may be nested {} deep at most",
                                          limits::expression_nesting));
    }
  }
}

}  // namespace

struct Expression::Formula {
  std::mutex in_use;  ///< by a thread that evaluates it
  mu::Parser parser;
  mu::Parser tracer;
  bool is_traced = false;
  Vec2 position;
  double time = 0;
  std::string text;
  Location where;
};

bool is_reserved_name(const std::string& name) {
  mu::Parser parser;
  add_built_ins(parser);
  return name == "x" || name == "y" || name == "t" || parser.GetConst().contains(name) ||
         parser.GetFunDef().contains(name);
}

std::vector<std::string> names_in_expression(const std::string& text, const Location& where) {
  check_limits(text, where);
  if (has_assignment(text)) fail(where, text, "'=' assigns nothing here; compare with '=='");
  try {
    mu::Parser parser;
    add_built_ins(parser);
    parser.SetExpr(with_plain_spaces(text));
    std::vector<std::string> names;
    for (const auto& variable : parser.GetUsedVar()) names.push_back(variable.first);
    return names;
  } catch (const mu::ParserError& error) {
    fail(where, text, error.GetMsg());
  }
}

Expression::Expression(const std::string& text, const Parameters& parameters, Variables allowed,
                       const Location& where)
    : formula_(std::make_shared<Formula>()) {
  formula_->text = text;
  formula_->where = where;
  used_.coordinates = allowed.coordinates;
  const std::vector<std::string> known = names_of(parameters);
  const std::array<std::string, 2> coordinates = names_of_coordinates(allowed.coordinates);
  for (const std::string& name : names_in_expression(text, where)) {
    const bool is_coordinate = allowed.position && std::ranges::count(coordinates, name) > 0;
    if (is_coordinate && std::ranges::count(known, name) > 0)
      fail(where, text, fmt::format("'{}' has a meaning of its own here, so rename that parameter", name));
    if (is_coordinate || name == "x" || name == "y") {
      if (!is_coordinate) fail(where, text, "this value cannot depend on x or y");
      used_.position = true;
    } else if (name == "t") {
      if (!allowed.time) fail(where, text, "this value cannot depend on the time t");
      used_.time = true;
    } else if (std::find(known.begin(), known.end(), name) == known.end()) {
      fail(where, text, fmt::format("there is no parameter '{}'{}", name, suggestion(name, known)));
    }
  }
  const auto set_up = [&](mu::Parser& parser) {
    add_built_ins(parser);
    // muParser's optimiser cuts the constant operands of && and || to whole numbers, so that 0.5 is false.
    parser.EnableOptimizer(text.find_first_of("&|") == std::string::npos);
    if (&parser == &formula_->tracer) trace_branches(parser);
    for (const Parameter& parameter : parameters) {
      if (std::ranges::count(coordinates, parameter.name) == 0)
        parser.DefineConst(parameter.name, parameter.value);
    }
    parser.DefineVar(coordinates[0], &formula_->position.x);
    parser.DefineVar(coordinates[1], &formula_->position.y);
    parser.DefineVar("t", &formula_->time);
    parser.SetExpr(with_plain_spaces(text));
    parser.Eval();
  };
  try {
    set_up(formula_->parser);
    if (used_.time) set_up(formula_->tracer);
    formula_->is_traced = used_.time;
  } catch (const mu::ParserError& error) {
    fail(where, text, error.GetMsg());
  }
  // muParser reads "1,5" as two results and returns the last.
  if (formula_->parser.GetNumResults() != 1)
    fail(where, text, "a comma separates values; write decimals with a point");
  if (!used_.position && !used_.time) {
    constant_ = (*this)();
    formula_.reset();
  }
}

double Expression::operator()(Vec2 position, double time) const {
  const double factor = waveform_ ? (*waveform_)(time) : 1;
  if (!formula_) return factor * constant_;
  const std::lock_guard lock(formula_->in_use);
  formula_->position = position;
  formula_->time = time;
  const double value = formula_->parser.Eval();
  if (!std::isfinite(value)) {
    std::string cause = "the value is not finite";
    using enum Variables::Coordinates;
    if (used_.position) {
      cause += used_.coordinates == place ? fmt::format(" at x = {:g} m, y = {:g} m", position.x, position.y)
               : used_.coordinates == motion
                   ? fmt::format(" at position {:g}, velocity {:g}", position.x, position.y)
                   : fmt::format(" at {:g} degrees Celsius", position.x);
    }
    if (used_.time) cause += fmt::format(" at t = {:g} s", time);
    fail(formula_->where, formula_->text, cause);
  }
  return factor * value;
}

Expression Expression::times(std::shared_ptr<const Waveform> waveform) const {
  Expression product = *this;
  product.waveform_ = std::move(waveform);
  product.used_.time = true;
  return product;
}

double Expression::sample(Vec2 position, double time) const {
  double value = constant_;
  if (formula_) {
    formula_->position = position;
    formula_->time = time;
    value = formula_->parser.Eval();
  }
  return std::isfinite(value) ? (waveform_ ? (*waveform_)(time) : 1) * value : 0;
}

Branches Expression::branches(Vec2 position, double time) const {
  Branches taken;
  if (has_formula_of_time()) {
    formula_->position = position;
    formula_->time = time;
    taken = branches_taken(formula_->tracer);
  }
  if (waveform_) taken.choices += waveform_->piece(time);
  return taken;
}

bool Expression::has_formula_of_time() const { return formula_ && formula_->is_traced; }

}  // namespace eddy2d
