// Guesses which branch of one version of a union became which branch of the other.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "schema/node.h"
#include "witness/solver.h"

namespace jsw::diff {

// A member that must have one value, maybe inside other members.
struct Tag {
  std::string path;  // quoted names
  json::Value value;
};
std::vector<Tag> tags_of(const schema::Node& node);

struct Branch {
  const schema::Node* node = nullptr;
  algebra::Term term;
  std::optional<size_t> partner;  // its index in the other version
  // What tells it from the other branches, if it has no equal partner: a tag, or else a member.
  std::optional<Tag> tag;
  std::optional<std::string_view> own_member;
};

// Gives each branch at most one partner: an equal branch, the one with the same tag or name, or
// else the likest that is left. What all the branches of a union share counts for nothing.
void pair_branches(witness::Solver& solver, std::span<Branch> left, std::span<Branch> right);

}  // namespace jsw::diff
