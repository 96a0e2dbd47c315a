// A hash table of the values of an `enum` or the names of `properties`. Only a keyword that is
// asked often gets one, since most schemas that are read never validate a document.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include "base/short_text.h"
#include "schema/node.h"

namespace jsw::schema {

class KeywordIndex {
 public:
  explicit KeywordIndex(const Keyword& keyword) {
    const auto values =
        keyword.kind == Kind::Enum ? keyword.value.items() : std::span<const json::Value>();
    strings_.reserve(keyword.edges.size() + values.size());
    for (const Edge& edge : keyword.edges) {
      poll();
      strings_.emplace(TextKey(edge.name), edge.schema);
    }
    for (const json::Value value : values) {
      poll();
      if (value.is(json::Type::String)) {
        strings_.emplace(TextKey(value.string()), nullptr);
      } else {
        others_.insert(value);
      }
    }
  }

  bool lists(json::Value value) const {
    return value.is(json::Type::String) ? strings_.contains(TextKey(value.string()))
                                        : others_.contains(value);
  }
  const Node* property(std::string_view name) const {
    const auto found = strings_.find(TextKey(name));
    return found != strings_.end() ? found->second : nullptr;
  }

  size_t bytes() const {
    return sizeof *this +
           (strings_.bucket_count() + others_.bucket_count()) * (sizeof(TextKey) + 16);
  }

 private:
  tsl::robin_map<TextKey, const Node*, TextKey::Hash> strings_;
  tsl::robin_set<json::Value, json::ValueHash> others_;
};

}  // namespace jsw::schema
