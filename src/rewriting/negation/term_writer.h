// From terms back to the keywords of 2020-12. Each term becomes one subschema. That of a formula is
// right only for the values of its own type; that of a schema adds the `type` that it needs.
#pragma once

#include "algebra/print_outline.h"
#include "rewriting/writing/schema_graph.h"

namespace jsw::rewriting {

class TermWriter {
 public:
  // The schema is the one behind the terms; errors point into it.
  TermWriter(algebra::Terms& terms, const schema::Schema& schema)
      : terms_(terms), schema_(schema) {}

  // A whole document for the term. It points only into `arena`.
  json::Value write(Term term, algebra::Names& names, Arena& arena);

  // The subschema of a term, which may be still empty.
  SubschemaId id_of(Term term);
  SubschemaId both(SubschemaId a, SubschemaId b);
  // Throws Fault::Unsupported for a format that no pattern expresses.
  std::string_view source_of(const algebra::Node& pattern) const;
  algebra::Terms& terms() { return terms_; }

 private:
  Subschema describe(Term term);
  Subschema describe_schema(Term schema);
  Subschema describe_atom(Formula atom);
  Subschema group_of(std::span<const json::Type> types, Term schema);
  bool add_values(Formula formula, std::vector<json::Value>& values);
  bool passes_other_types(Formula formula) const;
  Formula without_negation(Formula formula);
  Formula counted_from_first(const algebra::Node& contains);

  algebra::Terms& terms_;
  const schema::Schema& schema_;
  SchemaGraph graph_;
  std::map<SubschemaId, Term> terms_by_id_;
  tsl::robin_map<uint64_t, SubschemaId, MixHash> ids_;
};

}  // namespace jsw::rewriting
