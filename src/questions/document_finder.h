// From a goal to a verdict and a document, for goals whose first witness is not the last word: it
// is in doubt, too large, or holds something that jsonb cannot.
#pragma once

#include <optional>
#include <span>

#include "schema/schema.h"
#include "witness/solver.h"

namespace jsw::questions {

class DocumentFinder {
 public:
  using Conjuncts = std::span<const algebra::Term>;

  // The schemas are those behind the terms; errors point into them. The second may be null.
  DocumentFinder(algebra::Terms& terms, const schema::Schema* first, const schema::Schema* second)
      : schemas_{first, second}, exact_(terms) {}

  // Whether any JSON document meets the goal. Throws if that depends on a pattern that is not
  // regular, or on a limit of size.
  bool exists(Conjuncts goal);
  // The first witness, if it came out whole and jsonb can hold it.
  std::optional<json::Value> at_hand(Conjuncts goal);
  // A document that jsonb can hold, for a goal that has some document. Throws, saying why, if there
  // is none. It lives as long as the terms, and the validator has not checked it.
  json::Value storable(Conjuncts goal);

  witness::Solver& solver() { return exact_; }

 private:
  const witness::Goal& solve_strictly(Conjuncts goal);
  [[noreturn]] void refuse(witness::Existence existence) const;

  std::array<const schema::Schema*, 2> schemas_;
  witness::Solver exact_;
  std::optional<witness::Solver> strict_;
};

}  // namespace jsw::questions
