// What the producer of a schema's documents sends: with "members": "declared" only the members that
// the schema declares, and with a `direction` none that it withholds. The outline says just that:
// which members may occur where. It is conjoined with the untouched schema, which therefore can
// only lose documents, whatever `not`, `oneOf` or `maxContains` it has, and keeps its pointers.
#pragma once

#include "algebra/terms.h"
#include "questions/closing/places.h"

namespace jsw::questions {

inline bool has_outline(const schema::Options& options) {
  return options.declared_members || options.direction;
}

// The validator's side of Outline::term.
bool meets_outline(const schema::Node& node, json::Value document, bool declared_members);

// One variable for each kind of place, defined when the search reaches it.
class Outline final : private algebra::Definer {
 public:
  // It must live as long as the terms are used.
  Outline(algebra::Terms& terms, const schema::Schema& schema, bool declared_members)
      : terms_(terms), places_(schema, declared_members) {}

  // The outline of the documents of any subschema. It may be a variable.
  algebra::Term term(const schema::Node& node) { return variable(places_.root_of(node)); }

 private:
  algebra::Term variable(Places::Id place);
  algebra::Term define(uint32_t key) override;
  algebra::Formula object_formula(const Places::Contents& contents);

  algebra::Terms& terms_;
  Places places_;
  std::vector<algebra::Term> variables_;
};

}  // namespace jsw::questions
