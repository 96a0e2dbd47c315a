// From terms back to the keywords of 2020-12. Each term becomes one piece. The piece of a formula
// is right for the values of its own type; the piece of a schema adds the `type` that it needs.
#pragma once

#include "algebra/terms.h"
#include "rewriting/writing/pieces.h"

namespace jsw::rewriting {

using algebra::Formula;
using algebra::Term;

class Writer {
 public:
  // The schema is the one behind the terms; errors point into it.
  Writer(algebra::Terms& terms, const schema::Schema& schema) : terms_(terms), schema_(schema) {}

  // Makes the piece of a term, and all that it leads to.
  PieceId write(Term term);
  const std::deque<Piece>& pieces() const { return pieces_; }

  // The piece of a term, which may be still empty.
  PieceId piece_of(Term term);
  PieceId add(Piece piece);
  PieceId both(PieceId a, PieceId b);
  // Throws Fault::Unsupported for a format that no pattern expresses.
  std::string_view source_of(const algebra::Node& pattern) const;
  algebra::Terms& terms() { return terms_; }

 private:
  Piece describe(Term term);
  Piece describe_schema(Term schema);
  Piece describe_atom(Formula atom);
  Piece group_of(std::span<const json::Type> types, Term schema);
  Entry listing(const std::vector<json::Value>& values);
  bool add_values(Formula formula, std::vector<json::Value>& values);
  bool spares_other_types(Formula formula) const;
  Formula without_negation(Formula formula);
  Formula counted_from_first(const algebra::Node& contains);

  algebra::Terms& terms_;
  const schema::Schema& schema_;
  std::deque<Piece> pieces_{2};
  std::vector<PieceId> undescribed_;
  tsl::robin_map<uint64_t, PieceId, MixHash> ids_;
};

inline Entry data_entry(std::string_view keyword, json::Value data) {
  return {keyword, Entry::Holds::Data, data};
}

inline Entry schema_entry(std::string_view keyword, PieceId piece) {
  return {keyword, Entry::Holds::Schema, {}, {{piece}}};
}

}  // namespace jsw::rewriting
