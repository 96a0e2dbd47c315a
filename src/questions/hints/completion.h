// The option "optional": "all". From the top down, each object takes every declared member that the
// solver can add to it; of members that exclude each other, the first. Each part is then completed
// within its residual (residuals.h), so the document stays valid at every step.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "algebra/translation.h"
#include "base/warning.h"
#include "questions/hints/quick_solver.h"
#include "schema/applicable.h"

namespace jsw::questions {

class Completer {
 public:
  using Term = algebra::Term;

  // The schema is the first of the translation. A limit that leaves members out adds one warning.
  Completer(const schema::Schema& schema, algebra::Translation& translation, Warnings* warnings);

  // These return a value of the goal, given one. It points into that, the terms and the arena.
  // `fullest` is free to choose other types and branches, and `extended` only adds members.
  json::Value fullest(Term goal, json::Value value, Arena& arena) {
    return run(goal, value, true, arena);
  }
  json::Value extended(Term goal, json::Value value, Arena& arena) {
    return run(goal, value, false, arena);
  }

 private:
  // What the subschemas for one value declare, in any branch.
  struct Declared {
    uint64_t key = 0;  // the same wherever the same members and items are declared
    bool has_members = false;
    size_t items = 0;
    std::map<Term, std::optional<json::Value>> richest;
  };
  class Pass;

  json::Value run(Term goal, json::Value value, bool is_free, Arena& arena);
  Declared& declared_by(const schema::NodeList& seeds);
  std::optional<json::Value> richest(Term goal, const schema::NodeList& seeds,
                                     const Declared& declared);
  void take_branches(Term& goal, const schema::NodeList& seeds);
  std::vector<Term> absent_members(schema::NodeSpan nodes, json::Value object);
  bool require(Term& goal, Term wish);
  void require_most(Term& goal, std::span<const Term> wishes);

  const schema::Schema& schema_;
  algebra::Translation& translation_;
  algebra::Terms& terms_;
  QuickSolver solver_;
  Warnings* warnings_;
  std::map<std::vector<uint32_t>, Declared> declared_;
  size_t most_depth_ = SIZE_MAX;  // lowered until a document stays within kOptionalValues
};

// A witness of the goal with its optional members, if `still_good` accepts it.
json::Value with_optional_members(const schema::Schema& schema, algebra::Translation& translation,
                                  std::span<const algebra::Term> goal, json::Value witness,
                                  const std::function<bool(json::Value)>& still_good,
                                  Warnings* warnings);

}  // namespace jsw::questions
