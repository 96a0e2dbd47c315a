// Gathers the atoms of one conjunction into keywords: one `properties`, one `required`, one
// `prefixItems`, and the tightest of each bound.
#pragma once

#include <map>
#include <set>

#include "rewriting/negation/term_writer.h"

namespace jsw::rewriting {

class Conjunction {
 public:
  explicit Conjunction(TermWriter& writer) : writer_(writer), terms_(writer.terms()) {}

  // Whether the formula becomes keywords here. Any other stays a subschema of its own.
  static bool merges(const algebra::Terms& terms, Formula formula);

  void add(Formula conjunct);
  Subschema finish();

 private:
  using Schemas = std::map<std::string_view, SubschemaId>;
  // The names that are none of these and match none of these.
  struct Others {
    std::set<std::string_view> names;
    std::set<std::string_view> patterns;
  };

  void add_size(std::string_view least, std::string_view most, Formula atom);
  void add_bound(std::string_view keyword, json::Number bound, bool is_lower);
  void add_schema(SubschemaId& slot, Term schema);
  void add_members(Formula atom);
  void finish_items();
  void finish_members();
  bool take_as_additional(const algebra::Node& members);
  std::optional<Others> as_others(Formula names);
  void add_entry(std::string_view keyword, const Schemas& schemas);

  TermWriter& writer_;
  algebra::Terms& terms_;
  Subschema subschema_;
  std::map<std::string_view, json::Number> bounds_;
  std::vector<SubschemaId> prefix_;
  std::vector<Formula> tails_;
  std::vector<json::Value> required_;
  Schemas properties_;
  Schemas patterns_;
  std::vector<Formula> regions_;  // Members atoms whose names are more than one pattern
  size_t conjuncts_ = 0;
};

}  // namespace jsw::rewriting
