#pragma once

// What the readers of other programs' text files share.

#include <optional>
#include <string>
#include <string_view>

#include "base/errors.h"

namespace eddy2d {

/// Without the spaces, tabs and no-break spaces at its ends.
std::string_view without_margins(std::string_view text);
/// Only the letters of ASCII change.
std::string in_capitals(std::string_view text);
/// Empty unless all of the text is one number within the limit for data.
std::optional<double> number_in(std::string_view text);
/// The start of a text, for a message.
std::string excerpt_of(std::string_view text);

/// The lines of decoded text, without their margins. The text must outlive it.
class TextLines {
 public:
  TextLines(std::string_view text, std::string file) : rest_(text), where_{std::move(file)} {}

  std::optional<std::string_view> next();
  /// Passes over empty lines.
  std::optional<std::string_view> next_filled();
  /// Of the last line that was taken.
  [[nodiscard]] const Location& where() const { return where_; }

 private:
  std::string_view rest_;
  Location where_;
};

}  // namespace eddy2d
