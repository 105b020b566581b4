#include "mesh/geo_script.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <fstream>
#include <vector>

#include "base/limits.h"
#include "base/text_file.h"

namespace eddy2d {
namespace {

struct Token {
  enum class Type { end, word, text, sign };
  Type type = Type::end;
  std::string_view content;
  int line = 0;

  [[nodiscard]] bool is_sign(char sign) const { return type == Type::sign && content[0] == sign; }
};

/// Reads a script's bytes as Gmsh does. Decoded text would differ in where its comments end.
class Lexer {
 public:
  explicit Lexer(std::string_view script) : rest_(script) {}

  Token next() {
    while (!rest_.empty()) {
      const int line = line_;
      const auto first = static_cast<unsigned char>(rest_[0]);
      if (rest_.starts_with("//")) {
        take_through("\n", 2);
      } else if (rest_.starts_with("/*")) {
        take_through("*/", 2);
      } else if (first == '"' || first == '\'') {
        return {Token::Type::text, take_through(rest_.substr(0, 1), 1), line};
      } else if (is_word(first) && std::isdigit(first) == 0) {
        return {Token::Type::word,
                take(std::find_if_not(rest_.begin(), rest_.end(), is_word) - rest_.begin()), line};
      } else if (const std::string_view sign = take(1); std::isspace(first) == 0) {
        return {Token::Type::sign, sign, line};
      }
    }
    return {};
  }

 private:
  static bool is_word(unsigned char c) { return std::isalnum(c) != 0 || c == '_'; }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    line_ += static_cast<int>(std::count(taken.begin(), taken.end(), '\n'));
    return taken;
  }

  /// Returns what lies between the opening and the closing mark.
  std::string_view take_through(std::string_view closing, std::size_t opening_size) {
    take(opening_size);
    const std::string_view inside = take(rest_.find(closing));
    take(closing.size());
    return inside;
  }

  std::string_view rest_;
  int line_ = 1;
};

/// Gmsh gives up on a longer string, and reads the rest of it as commands.
constexpr std::size_t longest_string = 1023;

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

/// Finds the ">" of `Printf("text") > "file";`
class RedirectionFinder {
 public:
  bool is_redirection(const Token& token) {
    if (token.type == Token::Type::word && token.content == "Printf" && !in_printf_) {
      in_printf_ = true;
      depth_ = 0;
    }
    if (token.is_sign(';')) in_printf_ = false;
    if (token.is_sign('(') || token.is_sign('[')) ++depth_;
    if (token.is_sign(')') || token.is_sign(']')) --depth_;
    return in_printf_ && depth_ <= 0 && token.is_sign('>');
  }

 private:
  bool in_printf_ = false;
  int depth_ = 0;
};

/// Gmsh would blame the wrong thing for these, or skip them in silence.
void require_plain_script(const std::string& script, const Location& where, bool is_main) {
  if (is_main && script.empty()) throw InputError(where, "the file is empty");
  if (script.find('\0') != std::string::npos)
    throw InputError(where, "Gmsh cannot read UTF-16; save the file as UTF-8");
  const bool ends_lines_in_cr =
      script.find('\r') != std::string::npos && script.find('\n') == std::string::npos;
  if (ends_lines_in_cr)
    throw InputError(where, "Gmsh cannot read lines that end in CR alone; save the file with LF");
}

/// Gmsh runs only the first statement of a last line that has no line break. Returns that line if more
/// follows.
std::optional<int> line_cut_short(const std::string& script) {
  const int last_line = 1 + static_cast<int>(std::count(script.begin(), script.end(), '\n'));
  Lexer lexer(script);
  int braces = 0;
  for (Token token = lexer.next(); token.type != Token::Type::end; token = lexer.next()) {
    braces += token.is_sign('{') ? 1 : token.is_sign('}') ? -1 : 0;
    if (token.line < last_line || braces != 0 || !token.is_sign(';')) continue;
    if (lexer.next().type != Token::Type::end) return last_line;
  }
  return std::nullopt;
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
    std::error_code no_file;
    if (std::filesystem::is_regular_file(options, no_file)) add_file(options, false, named_at);
    if (!always_script && drawings.contains(extension)) return;
    // Gmsh hands some kinds of file to other programs.
    if (!always_script && !inert.contains(extension))
      return note(named_at, "merging '" + file.filename().string() + "'");
    if (!std::filesystem::is_regular_file(file, no_file)) return;
    if (always_script || !starts_like_a_mesh(file)) {
      add_script(file, named_at);
    } else if (std::filesystem::file_size(file) > limits::mesh_file_bytes) {
      throw InputError({file.string()},
                       fmt::format("a mesh file may hold {} GiB at most", limits::mesh_file_bytes >> 30));
    }
  }

  ScriptSurvey survey;

 private:
  struct OpenScript {
    std::filesystem::path identity;
    bool may_have_branched = false;
  };

  void note(const Location& where, const std::string& what) {
    if (!survey.hazard) survey.hazard = {where, what};
  }

  /// A script may load itself under a condition that ends it. Without one, Gmsh would never stop.
  void refuse_endless_loading(const std::filesystem::path& identity, const Location& named_at) const {
    for (auto script = open_.rbegin(); script != open_.rend() && !script->may_have_branched; ++script) {
      if (script->identity == identity)
        throw InputError(named_at,
                         fmt::format("'{}' ends up including itself", identity.filename().string()));
    }
  }

  void add_script(const std::filesystem::path& file, const Location& named_at) {
    // What a script includes depends on the folder that it was reached through, even if it is a link.
    const std::filesystem::path identity =
        std::filesystem::canonical(std::filesystem::absolute(file).parent_path()) / file.filename();
    refuse_endless_loading(identity, named_at);
    if (!visited_.insert(identity).second) return;
    if (open_.size() > limits::include_depth)
      throw InputError(named_at,
                       fmt::format("includes may be nested {} deep at most", limits::include_depth));
    if (visited_.size() > limits::script_files) {
      survey.complete = false;
      return note(named_at, fmt::format("loading more than {} scripts", limits::script_files));
    }
    open_.push_back({identity});
    const std::string script = read_bytes(file, named_at);
    require_plain_script(script, {file.string()}, open_.size() == 1 && file.extension() != ".opt");
    if (const std::optional<int> line = line_cut_short(script)) {
      survey.warnings.push_back(
          Location{file.string(), *line}.text() +
          ": Gmsh runs only the first statement of this line; end the file with a line break");
    }
    Lexer lexer(script);
    RedirectionFinder finder;
    for (Token token = lexer.next(); token.type != Token::Type::end; token = lexer.next()) {
      if (finder.is_redirection(token)) note({file.string(), token.line}, "Printf to a file");
      if (token.type == Token::Type::text && token.content.size() > longest_string)
        note({file.string(), token.line}, "a string that is too long for Gmsh, or lacks its closing quote,");
      if (token.type == Token::Type::word) add_word(std::string(token.content), lexer, file, token.line);
    }
    open_.pop_back();
  }

  void add_word(const std::string& word, Lexer ahead, const std::filesystem::path& file, int line) {
    const Location where{file.string(), line};
    survey.words.insert(word);
    if (hazardous_words.contains(word)) note(where, word);
    if (word == "If" || word == "For" || word == "Macro" || word == "Function" || word == "Abort")
      open_.back().may_have_branched = true;
    if (word != "Include" && word != "Merge") return;
    const Token name = ahead.next();
    if (name.type == Token::Type::text && ahead.next().is_sign(';')) {
      add_file(file.parent_path() / name.content, word == "Include", where);
    } else {
      survey.complete = false;
      note(where, word + " of a computed name");
    }
  }

  std::set<std::filesystem::path> visited_;
  std::vector<OpenScript> open_;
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
