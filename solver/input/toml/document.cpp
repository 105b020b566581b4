#include "input/toml/document.h"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>

#include "base/limits.h"
#include "input/toml/toml_text.h"
#include "system/text_file.h"

namespace eddy2d {
namespace {

void fill(Node& node, const toml::node& value);

void add_child(Node& parent, const std::string& key, const toml::node& value) {
  Node& child = parent.children.emplace_back();
  child.key = key;
  child.path = parent.path.empty() || key.empty() ? parent.path + key : parent.path + "." + key;
  child.where = {parent.where.source, static_cast<int>(value.source().begin.line)};
  if (child.path.size() > limits::key_length)
    throw InputError(child.where, fmt::format("a key may have {} characters at most", limits::key_length));
  fill(child, value);
}

void fill(Node& node, const toml::node& value) {
  if (const auto* table = value.as_table()) {
    std::vector<const toml::key*> keys;
    for (const auto& entry : *table) keys.push_back(&entry.first);
    std::stable_sort(keys.begin(), keys.end(), [](const toml::key* a, const toml::key* b) {
      return a->source().begin < b->source().begin;
    });
    for (const toml::key* key : keys) add_child(node, std::string(key->str()), *table->get(*key));
  } else if (const auto* list = value.as_array()) {
    node.type = Node::Type::list;
    for (const toml::node& item : *list) add_child(node, "", item);
  } else if (const auto* text = value.as_string()) {
    node.type = Node::Type::text;
    node.text = text->get();
    if (node.text.size() > limits::text_length)
      node.fail(fmt::format("a text may have {} characters at most", limits::text_length));
    if (node.text.find('\0') != std::string::npos) node.fail("a text cannot hold the character U+0000");
  } else if (const auto* flag = value.as_boolean()) {
    node.type = Node::Type::boolean;
    node.number = flag->get() ? 1 : 0;
  } else if (const auto* integer = value.as_integer()) {
    node.type = Node::Type::number;
    node.number = static_cast<double>(integer->get());
  } else if (const auto* real = value.as_floating_point()) {
    node.type = Node::Type::number;
    node.number = real->get();
  } else {
    node.fail("a date or time has no meaning here");
  }
}

/// Only keys and texts matter: a garbled comment does no harm.
std::optional<std::string> first_guessed_text(const Node& node) {
  for (const std::string* words : {&node.key, &node.text}) {
    if (!is_ascii(*words)) return code_page_warning(node.where, *words);
  }
  for (const Node& child : node.children) {
    if (auto warning = first_guessed_text(child)) return warning;
  }
  return std::nullopt;
}

}  // namespace

const Node* Node::find(const std::string& child_key) const {
  const auto child =
      std::find_if(children.begin(), children.end(), [&](const Node& node) { return node.key == child_key; });
  return child == children.end() ? nullptr : &*child;
}

void Node::fail(const std::string& cause) const {
  throw InputError(where, path.empty() ? cause : path + ": " + cause);
}

Document parse_document(const std::string& text, const std::string& source) {
  Document document;
  document.root.where = {source};
  check_toml_limits(text, source);
  try {
    fill(document.root, toml::parse(with_plain_spaces_between_tokens(text)));
  } catch (const toml::parse_error& error) {
    throw InputError({source, static_cast<int>(error.source().begin.line)},
                     "this is not valid TOML: " + std::string(error.description()));
  }
  return document;
}

Document read_document(const std::filesystem::path& file) {
  const auto [text, is_code_page_guessed] = read_and_decode(file, {"eddy2d"});
  Document document = parse_document(text, file.string());
  if (is_code_page_guessed) {
    if (auto warning = first_guessed_text(document.root)) document.warnings.push_back(*warning);
  }
  return document;
}

}  // namespace eddy2d
