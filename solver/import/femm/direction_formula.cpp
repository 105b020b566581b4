// Recursive descent, with the precedences of Lua's manual.

#include "import/femm/direction_formula.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <vector>

#include "base/limits.h"
#include "import/plain_text.h"

namespace eddy2d::femm {
namespace {

struct LuaFunction {
  std::size_t arguments = 1;
  const char* pattern = "";
};

const std::map<std::string, LuaFunction, std::less<>>& lua_functions() {
  // Lua's remainder has the sign of the dividend.
  constexpr LuaFunction remainder{2, "(sign({0}) * mod(abs({0}), abs({1})))"};
  static const std::map<std::string, LuaFunction, std::less<>> known{{"sin", {1, "sin({})"}},
                                                                     {"cos", {1, "cos({})"}},
                                                                     {"tan", {1, "tan({})"}},
                                                                     {"asin", {1, "asin({})"}},
                                                                     {"acos", {1, "acos({})"}},
                                                                     {"atan", {1, "atan({})"}},
                                                                     {"atan2", {2, "atan2({}, {})"}},
                                                                     {"sinh", {1, "sinh({})"}},
                                                                     {"cosh", {1, "cosh({})"}},
                                                                     {"tanh", {1, "tanh({})"}},
                                                                     {"sqrt", {1, "sqrt({})"}},
                                                                     {"exp", {1, "exp({})"}},
                                                                     {"log", {1, "ln({})"}},
                                                                     {"log10", {1, "log10({})"}},
                                                                     {"abs", {1, "abs({})"}},
                                                                     {"floor", {1, "floor({})"}},
                                                                     {"ceil", {1, "ceil({})"}},
                                                                     {"min", {2, "min({}, {})"}},
                                                                     {"max", {2, "max({}, {})"}},
                                                                     {"pow", {2, "(({})^({}))"}},
                                                                     {"deg", {1, "(({}) * 180 / pi)"}},
                                                                     {"rad", {1, "(({}) * pi / 180)"}},
                                                                     {"mod", remainder},
                                                                     {"fmod", remainder}};
  return known;
}

class FormulaTranslator {
 public:
  FormulaTranslator(const std::string& formula, double metres_per_unit, const Location& where)
      : formula_(formula), rest_(without_margins(formula)), where_(where) {
    const auto in_unit = [&](const std::string& length) {
      return metres_per_unit == 1 ? length : fmt::format("({} / {})", length, metres_per_unit);
    };
    names_ = {{"x", in_unit("x")},
              {"r", in_unit("x")},
              {"y", in_unit("y")},
              {"z", in_unit("y")},
              {"R", in_unit("sqrt(x^2 + y^2)")},
              {"theta", "(atan2(y, x) * 180 / pi)"},
              {"pi", "pi"},
              {"Pi", "pi"},
              {"PI", "pi"}};
  }

  std::string run() {
    std::string text = number(alternatives());
    if (!rest_.empty()) refuse_rest();
    return text;
  }

 private:
  /// Lua has no truth in a number, not even in zero, so each part has a value, or a condition, or both.
  struct Part {
    std::string value;
    std::string condition{};  ///< empty if it always holds
  };

  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(where_,
                     fmt::format("the direction formula \"{}\" of this label cannot be translated: {}",
                                 excerpt_of(formula_), cause));
  }
  [[noreturn]] void refuse_rest() const {
    refuse(rest_.empty() ? "it ends too soon" : "'" + excerpt_of(rest_) + "' is no arithmetic that is known");
  }

  [[nodiscard]] std::string number(const Part& part) const {
    if (part.value.empty() || !part.condition.empty()) refuse("a condition stands where a number must");
    if (part.value.size() > limits::expression_length) refuse("it is too long");
    return part.value;
  }

  [[nodiscard]] std::string_view word() const {
    return rest_.substr(
        0, rest_.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"));
  }
  void skip(std::size_t size) { rest_ = without_margins(rest_.substr(size)); }
  bool take(std::string_view token) {
    const bool is_word = token == "and" || token == "or";
    if (is_word ? word() != token : !rest_.starts_with(token)) return false;
    skip(token.size());
    return true;
  }

  Part alternatives() {
    if (++depth_ > limits::expression_nesting) refuse("it is nested too deeply");
    Part left = conjunction();
    if (take("or")) {
      const Part right = alternatives();
      if (left.value.empty() != right.value.empty() || left.condition.empty())
        refuse("'or' must join two conditions, or follow 'a and b'");
      left = {
          left.value.empty() ? "" : fmt::format("({} ? {} : {})", left.condition, left.value, right.value),
          right.condition.empty() ? "" : fmt::format("({} || {})", left.condition, right.condition)};
      if (left.value.size() + left.condition.size() > limits::expression_length) refuse("it is too long");
    }
    --depth_;
    return left;
  }

  Part conjunction() {
    Part left = comparison();
    while (take("and")) {
      if (!left.value.empty()) refuse("'and' must follow a condition");
      const Part right = comparison();
      left = {right.value, right.condition.empty()
                               ? left.condition
                               : fmt::format("({} && {})", left.condition, right.condition)};
    }
    return left;
  }

  Part comparison() {
    Part left = sum();
    for (const std::string_view sign : {"<=", ">=", "==", "~=", "<", ">"}) {
      if (take(sign))
        return {"", fmt::format("({} {} {})", number(left), sign == "~=" ? "!=" : sign, number(sum()))};
    }
    return left;
  }

  Part chain(std::string_view signs, Part (FormulaTranslator::*operand)()) {
    Part left = (this->*operand)();
    while (!rest_.empty() && signs.find(rest_.front()) != std::string_view::npos &&
           !rest_.starts_with("--")) {
      const char sign = rest_.front();
      skip(1);
      left = {fmt::format("{} {} {}", number(left), sign, number((this->*operand)()))};
    }
    return left;
  }
  Part sum() { return chain("+-", &FormulaTranslator::product); }
  Part product() { return chain("*/", &FormulaTranslator::power); }

  Part power() {
    if (++depth_ > limits::expression_nesting) refuse("it is nested too deeply");
    if (rest_.starts_with("--")) refuse_rest();
    Part part = take("-") ? Part{fmt::format("(-{})", number(power()))} : atom();
    if (take("^")) part = {fmt::format("({}^{})", number(part), number(power()))};
    --depth_;
    return part;
  }

  Part atom() {
    if (take("(")) {
      Part inner = alternatives();
      if (!take(")")) refuse_rest();
      if (!inner.value.empty()) inner.value = "(" + inner.value + ")";
      return inner;
    }
    if (rest_.find_first_of("0123456789.") == 0) {
      double value = 0;
      const auto [end, fault] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
      if (fault != std::errc()) refuse_rest();
      skip(end - rest_.data());
      return {fmt::format("{}", value)};
    }
    take("math.");
    if (const auto name = names_.find(word()); name != names_.end()) {
      skip(word().size());
      return {name->second};
    }
    return call();
  }

  Part call() {
    const auto found = lua_functions().find(word());
    if (found == lua_functions().end()) refuse_rest();
    skip(word().size());
    std::vector<std::string> arguments(2);
    for (std::size_t i = 0; i < found->second.arguments; ++i) {
      if (!take(i == 0 ? "(" : ",")) refuse_rest();
      arguments[i] = number(alternatives());
    }
    if (!take(")")) refuse_rest();
    return {fmt::format(fmt::runtime(found->second.pattern), arguments[0], arguments[1])};
  }

  const std::string& formula_;
  std::string_view rest_;
  const Location& where_;
  std::map<std::string, std::string, std::less<>> names_;
  int depth_ = 0;
};

}  // namespace

std::string translated_direction(const std::string& formula, double metres_per_unit, const Location& where) {
  return FormulaTranslator(formula, metres_per_unit, where).run();
}

}  // namespace eddy2d::femm
