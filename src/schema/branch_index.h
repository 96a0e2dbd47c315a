// The branches of an `anyOf`, `oneOf` or `allOf` by the tag that each asks of an object, so that an
// object is tested against only those that its own tag suits.
#pragma once

#include <tsl/robin_map.h>

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "schema/node.h"

namespace jsw::schema {

class BranchIndex {
 public:
  explicit BranchIndex(const Keyword& keyword);

  // In their order. The object fails every other branch of a union. Every other branch of an
  // `allOf` is a bare `if` and `then`, whose condition the object fails.
  std::span<const Edge> suiting(json::Value object) const;

  size_t bytes() const;

 private:
  std::span<const Edge> all_;
  std::optional<std::string_view> tag_;  // none if no member tells the branches apart
  tsl::robin_map<json::Value, std::vector<Edge>, json::ValueHash> by_value_;
  std::vector<Edge> untagged_;
  size_t copies_ = 0;
};

}  // namespace jsw::schema
