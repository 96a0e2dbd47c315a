// Writes the nodes of a prepared schema as one 2020-12 document. The nodes have no drafts, URIs or
// dynamic references left, so every reference becomes a pointer into one `$defs`.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/arena.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::rewriting {

class Rewriter {
 public:
  using Members = std::vector<json::Member>;

  // Says what `#` will be: the schema's root, or something that the caller puts around it.
  enum class Top : uint8_t { Root, Wrapper };

  // All that it returns points only into `arena`.
  Rewriter(const schema::Schema& schema, Top top, Arena& arena);

  // The root, or under a wrapper maybe a reference to it. Call it once.
  json::Value root();

  // Reserves an entry of `$defs` with a name like the one wished for, and returns its name.
  std::string_view declare(std::string_view wish);
  void define(std::string_view name, json::Value schema) { definitions_.push_back({name, schema}); }
  json::Value reference_to(std::string_view name) { return object({{"$ref", pointer_to(name)}}); }

  // The whole document: `top` with `$schema`, the root's id and the definitions.
  json::Value finish(json::Value top);

  json::Value object(const Members& members) {
    return json::Value::of_members(arena_.copy(members));
  }
  json::Value array(const std::vector<json::Value>& items) {
    return json::Value::of_array(arena_.copy(items));
  }

 private:
  json::Value pointer_to(std::string_view name);
  json::Value use(const schema::Node& node);
  json::Value write(const schema::Node& node);
  json::Member write(const schema::Keyword& keyword);
  json::Value write_edges(const schema::Keyword& keyword);
  json::Value format_assertion(const regex::Pattern& format);
  void add_annotations(const schema::Node& node, Members& members);

  const schema::Schema& schema_;
  Arena& arena_;
  bool has_unevaluated_items_ = false;
  std::vector<std::string_view> names_;  // by id; empty for a node that is written where it is used
  std::map<std::string, size_t> uses_of_name_;
  std::map<std::string_view, std::string_view> format_names_;
  Members definitions_;
};

}  // namespace jsw::rewriting
