// Guesses which branch of one version of a union became which branch of the other.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "schema/node.h"
#include "witness/solver.h"

namespace jsw::diff {

struct Branch {
  const schema::Node* node = nullptr;
  algebra::Term term;
  std::optional<size_t> partner;  // its index in the other version
};

// Gives each branch at most one partner: an equal branch, or else the likest that is left.
void pair_branches(witness::Solver& solver, std::span<Branch> left, std::span<Branch> right);

}  // namespace jsw::diff
