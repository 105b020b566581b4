#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "base/numbers.h"

namespace eddy2d::femm {

/// Hands out each name once.
class UniqueNames {
 public:
  /// The wish itself, or that with a number.
  std::string take(const std::string& wish);

 private:
  std::set<std::string> taken_{"total"};
  std::map<std::string, int> last_number_;
};

/// A case file that is being written, and what the user should know of it.
class CaseDraft {
 public:
  /// In the order of the file.
  enum class Part {
    parameters,
    mesh,
    problem,
    accuracy,
    materials,
    regions,
    windings,
    connections,
    boundaries,
    potentials,
    bodies
  };

  /// Takes the lines of one table.
  class Table {
   public:
    explicit Table(std::string& text) : text_(&text) {}
    /// `value` is in TOML.
    Table& raw(const std::string& key, const std::string& value);
    Table& word(const std::string& key, const std::string& value);
    Table& number(const std::string& key, Complex value) { return raw(key, number_text(value)); }
    Table& names(const std::string& key, const std::vector<std::string>& values);

   private:
    std::string* text_;
  };

  /// The one table of a part, or a new one in it. Its lines must come before the part's next table.
  Table table(Part part, const std::string& name = "");
  /// Returns the name by which expressions get the value.
  std::string add_parameter(const std::string& wish, double value);

  /// Where the case differs from FEMM, or leaves out what has no effect. Each is said once.
  void note(const std::string& text);
  void warn(const std::string& text);

  [[nodiscard]] std::string text() const;
  /// Without the noise that a change of units leaves in the last digits.
  static std::string number_text(Complex value);

  /// Of everything that owns results or is a physical group.
  UniqueNames names;
  std::vector<std::string> notes;
  std::vector<std::string> warnings;

 private:
  std::map<Part, std::string> parts_;
  UniqueNames parameters_;
  std::set<std::string> said_;
};

}  // namespace eddy2d::femm
