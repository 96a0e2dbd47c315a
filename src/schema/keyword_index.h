// A hash table of the values of an `enum` or the names of `properties`. Only a keyword that is
// asked often gets one, since most schemas that are read never validate a document.
#pragma once

#include <tsl/robin_map.h>

#include "base/short_text.h"
#include "schema/node.h"

namespace jsw::schema {

class KeywordIndex {
 public:
  explicit KeywordIndex(const Keyword& keyword) {
    const bool is_enum = keyword.kind == Kind::Enum;
    table_.reserve(is_enum ? keyword.value.items().size() : keyword.edges.size());
    for (const Edge& edge : keyword.edges) {
      poll();
      table_.emplace(json::Value::of_string(edge.name), edge.schema);
    }
    if (!is_enum) return;
    for (const json::Value value : keyword.value.items()) {
      poll();
      table_.emplace(value, nullptr);
    }
  }

  bool lists(json::Value value) const { return table_.contains(value); }
  const Node* property(std::string_view name) const {
    const auto found = table_.find(json::Value::of_string(name));
    return found != table_.end() ? found->second : nullptr;
  }

  size_t bytes() const { return sizeof *this + table_.bucket_count() * 2 * sizeof(json::Value); }

 private:
  struct Hash {
    size_t operator()(json::Value value) const {
      return value.is(json::Type::String) ? hash_short_text(value.string()) : json::hash(value);
    }
  };
  struct Equal {
    bool operator()(json::Value a, json::Value b) const { return json::same_value(a, b); }
  };

  tsl::robin_map<json::Value, const Node*, Hash, Equal> table_;
};

}  // namespace jsw::schema
