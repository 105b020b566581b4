#include "input/document.h"

#include <toml++/toml.h>

#include <algorithm>

#include "base/text_file.h"

namespace eddy2d {
namespace {

void fill(Node& node, const toml::node& value);

void add_child(Node& parent, const std::string& key, const toml::node& value) {
  Node& child = parent.children.emplace_back();
  child.key = key;
  child.path = parent.path.empty() || key.empty() ? parent.path + key : parent.path + "." + key;
  child.where = {parent.where.source, static_cast<int>(value.source().begin.line)};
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

}  // namespace

const Node* Node::find(const std::string& child_key) const {
  const auto child =
      std::find_if(children.begin(), children.end(), [&](const Node& node) { return node.key == child_key; });
  return child == children.end() ? nullptr : &*child;
}

void Node::fail(const std::string& cause) const {
  throw InputError(where, path.empty() ? cause : path + ": " + cause);
}

Node read_document(const std::filesystem::path& file) {
  Node root;
  root.where = {file.string()};
  const std::string text = read_text_file(file, {"eddy2d"});
  try {
    fill(root, toml::parse(text));
  } catch (const toml::parse_error& error) {
    throw InputError({file.string(), static_cast<int>(error.source().begin.line)},
                     "this is not valid TOML: " + std::string(error.description()));
  }
  return root;
}

}  // namespace eddy2d
