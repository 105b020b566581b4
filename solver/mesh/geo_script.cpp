#include "mesh/geo_script.h"

#include <algorithm>
#include <cctype>
#include <fstream>
#include <vector>

#include "base/text_file.h"

namespace eddy2d {
namespace {

struct Token {
  enum class Type { word, text, sign };
  Type type = Type::sign;
  std::string content;
  int line = 0;
};

std::vector<Token> tokens_of(const std::string& script) {
  const auto is_word = [&](std::size_t i) {
    return std::isalnum(static_cast<unsigned char>(script[i])) != 0 || script[i] == '_';
  };
  const auto past = [&](const std::string& end, std::size_t from) {
    return std::min(script.find(end, from), script.size()) + end.size();
  };
  std::vector<Token> tokens;
  int line = 1;
  for (std::size_t i = 0; i < script.size();) {
    const std::size_t start = i;
    if (script.compare(i, 2, "//") == 0) {
      i = past("\n", i);
    } else if (script.compare(i, 2, "/*") == 0) {
      i = past("*/", i + 2);
    } else if (script[i] == '"' || script[i] == '\'') {
      i = past(script.substr(i, 1), i + 1);
      tokens.push_back({Token::Type::text, script.substr(start + 1, i - start - 2), line});
    } else if (is_word(i)) {
      while (is_word(i)) ++i;
      tokens.push_back({Token::Type::word, script.substr(start, i - start), line});
    } else if (std::isspace(static_cast<unsigned char>(script[i++])) == 0) {
      tokens.push_back({Token::Type::sign, script.substr(start, 1), line});
    }
    line += static_cast<int>(std::count(&script[start], &script[std::min(i, script.size())], '\n'));
  }
  return tokens;
}

/// Commands, fields and options of Gmsh that start programs or write files, and the ways to spell one
/// indirectly.
const std::set<std::string> hazardous_words{"SystemCall",
                                            "NonBlockingSystemCall",
                                            "System",
                                            "OnelabRun",
                                            "ExternalProcess",
                                            "Solver",
                                            "Plugin",
                                            "Save",
                                            "Print",
                                            "CreateDir",
                                            "LogFileName",
                                            "ErrorFileName",
                                            "SaveOptions",
                                            "SaveSession",
                                            "WatchFilePattern",
                                            "StringToName",
                                            "S2N",
                                            "MergeWithBoundingBox",
                                            "SendToServer",
                                            "Parse"};

/// As in `Printf("text") > "file";`
bool redirects(const std::vector<Token>& tokens, std::size_t printf) {
  int depth = 0;
  for (std::size_t i = printf + 1; i < tokens.size(); ++i) {
    if (tokens[i].type != Token::Type::sign) continue;
    const char sign = tokens[i].content[0];
    if (sign == ';') return false;
    if (sign == '>' && depth <= 0) return true;
    depth += sign == '(' || sign == '[' ? 1 : sign == ')' || sign == ']' ? -1 : 0;
  }
  return false;
}

class Surveyor {
 public:
  /// `always_script` is for Include, which runs whatever it is given.
  void add_file(const std::filesystem::path& file, bool always_script, const Location& named_at) {
    const std::set<std::string> drawings{".step", ".stp",  ".STEP", ".STP",  ".brep",
                                         ".BREP", ".iges", ".igs",  ".IGES", ".IGS"};
    const std::set<std::string> inert{".geo", ".GEO", ".geo_unrolled", ".msh", ".MSH", ".opt", ".pos"};
    const std::string extension = file.extension().string();
    const std::filesystem::path options = file.string() + ".opt";
    if (std::filesystem::is_regular_file(options)) add_file(options, false, named_at);
    if (!always_script && drawings.contains(extension)) return;
    // Gmsh hands some kinds of file to other programs.
    if (!always_script && !inert.contains(extension))
      return note(named_at, "merging '" + file.filename().string() + "'");
    if (!std::filesystem::is_regular_file(file) || (!always_script && starts_like_a_mesh(file))) return;
    if (visited_.insert(std::filesystem::absolute(file).lexically_normal()).second &&
        visited_.size() < most_files)
      add_script(file);
    if (visited_.size() >= most_files) note(named_at, "loading so many files");
  }

  ScriptSurvey survey;

 private:
  static constexpr std::size_t most_files = 1000;

  void note(const Location& where, const std::string& what) {
    if (!survey.hazard) survey.hazard = {where, what};
  }

  void add_script(const std::filesystem::path& file) {
    const std::vector<Token> tokens = tokens_of(read_text_file(file, {file.string()}));
    for (std::size_t i = 0; i < tokens.size(); ++i) {
      if (tokens[i].type != Token::Type::word) continue;
      const std::string& word = tokens[i].content;
      const Location where{file.string(), tokens[i].line};
      survey.words.insert(word);
      if (hazardous_words.contains(word)) note(where, word);
      if (word == "Printf" && redirects(tokens, i)) note(where, "Printf to a file");
      if (word != "Include" && word != "Merge") continue;
      if (i + 2 < tokens.size() && tokens[i + 1].type == Token::Type::text && tokens[i + 2].content == ";") {
        add_file(file.parent_path() / tokens[i + 1].content, word == "Include", where);
      } else {
        survey.complete = false;
        note(where, word + " of a computed name");
      }
    }
  }

  std::set<std::filesystem::path> visited_;
};

}  // namespace

bool starts_like_a_mesh(const std::filesystem::path& file) {
  std::string start(11, '\0');
  std::ifstream(file, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start.starts_with("$MeshFormat") || start.starts_with("$Comments") || start.starts_with("$NOD");
}

ScriptSurvey survey_scripts(const std::filesystem::path& file) {
  Surveyor surveyor;
  surveyor.add_file(file, false, {file.string()});
  return std::move(surveyor.survey);
}

}  // namespace eddy2d
