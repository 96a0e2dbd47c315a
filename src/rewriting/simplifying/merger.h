// Writes a conjunction as one object. Keywords of one kind are merged into one, those that cannot
// matter are left out, and what one object has no room for goes to `allOf`.
#pragma once

#include "rewriting/simplifying/pass.h"

namespace jsw::rewriting {

// The nearest conjunct's annotations outrank the others'. Prose is joined, unless it describes a
// definition, and a flag such as `deprecated` is set if any conjunct sets it.
std::vector<Entry> merged_annotations(const Conjuncts& conjuncts, Arena& arena);

// A keyword that does not merge with others of its kind, with those that qualify it: a union, a
// condition, `not`, `pattern` or `contains`.
struct Clause {
  const schema::Node* node;
  const schema::Keyword* keyword;
  algebra::Term term;          // as it has been simplified so far
  std::vector<Entry> entries;  // none if it has gone
};

class Merger {
 public:
  // `whole` is the term of the conjunction. Only values of these types matter.
  Merger(Pass& pass, Conjuncts conjuncts, algebra::Term whole, Types types);

  // Finds the unions and conditions of which only one branch can apply, beside subschemas for
  // members or items. It adds them to `settled` and those branches to `nodes`, and says whether
  // there were any. Left to the next pass, they could unroll a recursion by one step in each.
  bool settle(schema::NodeList& nodes, std::set<const schema::Keyword*>& settled);
  Subschema run();

 private:
  // In merger.cpp.
  bool allows(json::Type type) const;
  void add_type_and_values();
  void add_numbers();
  void add_multiple();
  std::optional<json::Number> tightest(schema::Kind kind, bool is_lower) const;
  void add_counts(schema::Kind least, schema::Kind most, size_t implied_least = 0,
                  std::optional<size_t> implied_most = {});
  void add(schema::Kind kind, json::Value data) {
    out_.entries.push_back(data_entry(keyword_name(kind), data));
  }
  void add_rest(schema::Kind kind, const schema::NodeList& nodes);
  schema::NodeList subschemas(schema::Kind kind) const;
  void add_arrays();

  // In objects.cpp.
  void add_objects();
  std::optional<size_t> add_members();
  std::vector<json::Value> add_required();
  void add_dependent_schemas(const std::vector<json::Value>& required);

  // In clauses.cpp.
  void find_clauses();
  void join_clauses();
  std::optional<Subschema> joined_unions(const Clause& a, const Clause& b);
  std::optional<Subschema> joined_conditions(const Clause& a, const Clause& b);
  algebra::Term beside_clauses();
  void simplify_clauses();
  void simplify(Clause& clause, algebra::Term context);
  void simplify_union(Clause& clause, algebra::Term context);
  void drop_covered(schema::NodeList& branches, algebra::Term context);
  std::optional<Entry> as_one_keyword(const schema::NodeList& branches, bool is_exclusive);
  void simplify_condition(Clause& clause, algebra::Term context);
  void place_clauses();
  bool is_idle(const schema::Node* node, algebra::Term context);

  Pass& pass_;
  Conjuncts conjuncts_;
  schema::NodeList nodes_;  // the opened ones, nearest first, and the outlines
  algebra::Term whole_;
  Types types_;
  // An `unevaluated` keyword depends on what is evaluated here, so what asserts nothing may matter.
  bool is_observed_ = false;
  bool is_enumerated_ = false;    // `enum` lists exactly the valid values
  bool closes_branches_ = false;  // the outlines go into the branches of the only union
  std::vector<Clause> clauses_;
  Subschema out_;
  std::vector<SubschemaId> apart_;
};

}  // namespace jsw::rewriting
