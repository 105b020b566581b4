#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/errors.h"

namespace eddy2d {

/// A TOML value with its place. Tables keep the order in which their keys were written.
struct Node {
  enum class Type { boolean, number, text, list, table };

  Type type = Type::table;
  std::string key;
  std::string path;  ///< dotted, for messages
  Location where;
  double number = 0;  ///< 0 or 1 for a boolean
  std::string text;
  std::vector<Node> children;

  [[nodiscard]] const Node* find(const std::string& child_key) const;
  [[noreturn]] void fail(const std::string& cause) const;
};

struct Document {
  Node root;
  std::vector<std::string> warnings;
};

Document read_document(const std::filesystem::path& file);
/// Of text in UTF-8. Messages give `source` as its file.
Document parse_document(const std::string& text, const std::string& source);

}  // namespace eddy2d
