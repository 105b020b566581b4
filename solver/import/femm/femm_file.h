#pragma once

// The syntax of a .fem file: keys, properties between <Begin...> and <End...>, and tables of rows.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "base/errors.h"

namespace eddy2d::femm {

struct Row {
  std::vector<std::string> cells;
  std::string quoted;  ///< any text after the cells
  Location where;

  /// A missing cell is an InputError, unless there is a fallback.
  [[nodiscard]] double number(std::size_t column, std::optional<double> fallback = {}) const;
  [[nodiscard]] long whole(std::size_t column, std::optional<double> fallback = {}) const;
};

/// The keys of the file itself, or of one property. Reading one uses it up, and any case of letters will do.
class Keys {
 public:
  struct Value {
    std::string text;
    Location where;
    std::vector<Row> rows{};
  };

  explicit Keys(Location start) : where(std::move(start)) {}

  /// An InputError if it is there already.
  Value& add(const std::string& key, const Value& value);
  std::optional<Value> take(const std::string& key);
  double number(const std::string& key, double fallback = 0);
  /// Of so many that count from 0.
  int choice(const std::string& key, int count);
  /// From its first quote to its last, if it has any.
  std::string text(const std::string& key);
  std::vector<Row> rows(const std::string& key);
  void warn_of_unread(std::vector<std::string>& warnings) const;

  Location where;

 private:
  std::map<std::string, Value> values_;
};

struct File {
  Keys top;
  std::vector<Keys> point_properties{};
  std::vector<Keys> edge_properties{};
  std::vector<Keys> materials{};
  std::vector<Keys> circuits{};
};

File parse_file(const std::string& text, const std::string& name);

}  // namespace eddy2d::femm
