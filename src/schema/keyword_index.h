// A hash table of the values of an `enum`, the names of `properties` or the tags of branches. Only
// a keyword that is asked often gets one, since most schemas that are read never validate a
// document.
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <memory>

#include "base/short_text.h"
#include "schema/branch_index.h"
#include "schema/node.h"

namespace jsw::schema {

class KeywordIndex {
 public:
  explicit KeywordIndex(const Keyword& keyword) {
    if (applies_in_place(keyword.kind)) {
      branches_ = std::make_unique<BranchIndex>(keyword);
      return;
    }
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
  const BranchIndex& branches() const { return *branches_; }

  size_t bytes() const {
    return sizeof *this + (branches_ ? branches_->bytes() : 0) +
           (strings_.bucket_count() + others_.bucket_count()) * (sizeof(TextKey) + 16);
  }

 private:
  tsl::robin_map<TextKey, const Node*, TextKey::Hash> strings_;
  tsl::robin_set<json::Value, json::ValueHash> others_;
  std::unique_ptr<BranchIndex> branches_;
};

}  // namespace jsw::schema
