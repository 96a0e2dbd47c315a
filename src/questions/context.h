// From a question about one subschema to a question about the values around it. A step leads from a
// subschema to one that it applies, and turns a term about the child's value into a term about the
// parent's. For {"properties": {"a": {"items": S}}} and a term T, the two steps to S give "an
// object whose member a is an array with an item that meets T".
#pragma once

#include <tsl/robin_map.h>

#include "algebra/translation.h"

namespace jsw::questions {

// One use of a subschema by its parent.
struct Step {
  const schema::Node* parent = nullptr;
  const schema::Keyword* keyword = nullptr;
  const schema::Edge* edge = nullptr;  // null if the keyword has a single subschema

  const schema::Node& child() const { return edge != nullptr ? *edge->schema : *keyword->schema; }
  size_t index() const { return static_cast<size_t>(edge - keyword->edges.data()); }
  bool descends() const { return !schema::applies_in_place(keyword->kind); }
};

template <class Visit>
void for_each_step(const schema::Node& node, const schema::Keyword& keyword, Visit visit) {
  if (keyword.schema != nullptr) visit(Step{&node, &keyword});
  for (const schema::Edge& edge : keyword.edges) visit(Step{&node, &keyword, &edge});
}

// A number for a keyword. Its address will not do: all `false` schemas share theirs.
inline uint64_t key_of(const schema::Node& node, const schema::Keyword& keyword) {
  return uint64_t{node.id} << 32 | static_cast<uint64_t>(&keyword - node.keywords.data());
}

class Context {
 public:
  using Term = algebra::Term;

  explicit Context(algebra::Translation& translation) : translation_(translation) {}

  // The values for which the step's subschema is applied to something that meets `local`. Neither
  // the parent nor the child need hold. For the two `unevaluated` keywords there may be more: only
  // the parent's own keywords are taken to evaluate anything.
  Term reach(const Step& step, Term local);

  // What a subschema asks apart from one keyword.
  Term beside(const schema::Node& node, const schema::Keyword& keyword);
  // What the parent asks apart from the step. Other branches of a choice ask nothing.
  Term beside(const Step& step);

  Term term(const schema::Node& node) { return translation_.term(0, node); }
  Term term(const schema::Node& node, const schema::Keyword& keyword);
  algebra::Terms& terms() { return translation_.terms(); }

 private:
  Term guard(const Step& step);

  algebra::Translation& translation_;
  tsl::robin_map<uint64_t, Term, MixHash> keywords_;
};

}  // namespace jsw::questions
