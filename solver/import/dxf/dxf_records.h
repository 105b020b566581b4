#pragma once

#include <string>
#include <vector>

#include "base/errors.h"

namespace eddy2d {

/// An entity, an entry of a table or a variable of the header: all from one group of code 0 or 9 to the next.
struct DxfRecord {
  struct Group {
    int code = 0;
    double number = 0;
  };

  std::string type;  ///< in capitals
  std::string name;
  std::string layer = "0";
  std::vector<Group> numbers;
  Location where;
  std::string bad_number;  ///< what is wrong with one, which matters only if the record is used

  /// The first with this code, or else zero.
  [[nodiscard]] double number(int code) const;
  [[nodiscard]] int count(int code) const;
  /// Whether a bit is set in the group of code 70.
  [[nodiscard]] bool has_flag(unsigned bit) const;
};

/// Splits the text of a DXF file, and checks the numbers that give a shape. dxflib itself would read a bad
/// number as zero, hang on a long line, and take a cut-off file for a whole one.
std::vector<DxfRecord> dxf_records_in(const std::string& text, const std::string& file);

}  // namespace eddy2d
