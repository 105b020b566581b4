#include "mesh/geo_script.h"

#include <algorithm>
#include <cctype>
#include <vector>

#include "base/text_file.h"

namespace eddy2d {
namespace {

struct Token {
  enum class Type { word, text, sign };
  Type type = Type::sign;
  std::string content;
};

std::vector<Token> tokens_of(const std::string& script) {
  const auto is_word = [&](std::size_t i) {
    return std::isalnum(static_cast<unsigned char>(script[i])) != 0 || script[i] == '_';
  };
  const auto past = [&](const std::string& end, std::size_t from) {
    return std::min(script.find(end, from), script.size()) + end.size();
  };
  std::vector<Token> tokens;
  for (std::size_t i = 0; i < script.size();) {
    const std::size_t start = i;
    if (script.compare(i, 2, "//") == 0) {
      i = past("\n", i);
    } else if (script.compare(i, 2, "/*") == 0) {
      i = past("*/", i + 2);
    } else if (script[i] == '"' || script[i] == '\'') {
      i = past(script.substr(i, 1), i + 1);
      tokens.push_back({Token::Type::text, script.substr(start + 1, i - start - 2)});
    } else if (is_word(i)) {
      while (is_word(i)) ++i;
      tokens.push_back({Token::Type::word, script.substr(start, i - start)});
    } else if (std::isspace(static_cast<unsigned char>(script[i++])) == 0) {
      tokens.push_back({Token::Type::sign, script.substr(start, 1)});
    }
  }
  return tokens;
}

void collect(const std::filesystem::path& file, std::set<std::filesystem::path>& visited,
             ScriptWords& found) {
  if (!visited.insert(std::filesystem::weakly_canonical(file)).second) return;
  const std::vector<Token> tokens = tokens_of(read_text_file(file, {file.string()}));
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    if (tokens[i].type != Token::Type::word) continue;
    found.words.insert(tokens[i].content);
    if (tokens[i].content != "Include" && tokens[i].content != "Merge") continue;
    if (i + 1 == tokens.size() || tokens[i + 1].type != Token::Type::text) {
      found.complete = false;
      continue;
    }
    const std::filesystem::path other = file.parent_path() / tokens[i + 1].content;
    const bool is_script = tokens[i].content == "Include" || other.extension() == ".geo";
    if (is_script && std::filesystem::is_regular_file(other)) collect(other, visited, found);
  }
}

}  // namespace

ScriptWords words_of_script(const std::filesystem::path& file) {
  std::set<std::filesystem::path> visited;
  ScriptWords found;
  collect(file, visited, found);
  return found;
}

}  // namespace eddy2d
