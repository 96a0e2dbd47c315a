// Which branch of a failed union a value was meant for. A tag is a part of the value, at any depth,
// for which the branches list different values: "kind" in {"kind": "circle", "r": 1}.
#pragma once

#include <optional>
#include <vector>

#include "schema/applicable.h"
#include "schema/validation/evaluator.h"

namespace jsw::schema {

bool fails_every_branch(const Keyword& keyword, json::Value value, Evaluator& evaluator);

// Each branch once. One that is itself nothing but a failed union gives way to its own branches.
NodeList flattened_branches(const Keyword& keyword, json::Value value, Evaluator& evaluator);

// How many members of the value the branch declares or requires.
size_t known_members(const Node& branch, json::Value value);

// The values that the branches list for a member, if each lists some and not all the same ones.
std::vector<json::Value> tag_values(NodeSpan branches, std::string_view name);

struct UnknownTag {
  std::vector<size_t> path;  // the index of a part at each level
  std::vector<json::Value> expected;
};

// Drops the branches that the value's tags rule out. Stops at a tag that rules out all of them.
std::optional<UnknownTag> narrow_by_tags(NodeList& branches, json::Value value,
                                         Evaluator& evaluator);

}  // namespace jsw::schema
