// From JSON Schema to the algebra. Subschemas that apply in place are merged into their parent, so
// a variable occurs only under a typed operator: the paper's variable normalization.
#pragma once

#include <optional>
#include <vector>

#include "algebra/terms.h"
#include "schema/schema.h"

namespace jsw::algebra {

// When subschemas are translated.
enum class Pace : uint8_t {
  // Each subschema under a typed operator is a variable, translated only if the search reaches it.
  OnDemand,
  // Only recursive subschemas are variables, so equal subschemas are equal terms. For comparing.
  AtOnce,
};

// The names that a node's `additionalProperties` applies to.
Term additional_names(Terms& terms, const schema::Node& node);

class Translator final : private Definer {
 public:
  Translator(Terms& terms, const schema::Schema& schema, Pace pace);
  Translator(const Translator&) = delete;
  Translator& operator=(const Translator&) = delete;

  Term root() { return term(schema_.root()); }
  Term term(const schema::Node& node);
  // One keyword, as its siblings qualify it. A node is the conjunction of its keywords.
  Term term(const schema::Node& node, const schema::Keyword& keyword);

  // The term that stands for a subschema under a typed operator. It may be a variable.
  Term guarded(const schema::Node& node);
  Terms& terms() { return terms_; }

 private:
  friend class Coverage;

  // What a subschema evaluates, if it holds: see unevaluated.h.
  struct Cover {
    enum class Of : uint8_t { Everything, Name, Pattern, Prefix, Contained };
    Of of;
    uint32_t key;  // a literal, the length of a prefix, or see Coverage::mark_arm
    Term term;     // a pattern, or the schema of `contains`
    Formula condition;
  };
  struct Entry {
    std::optional<Term> term;
    std::optional<Term> guarded;
    bool is_variable = true;
    std::array<std::optional<std::span<const Cover>>, 2>* covers = nullptr;
  };

  Term define(uint32_t key) override { return term(*schema_.nodes()[key]); }
  Term translate(const schema::Node& node, std::span<const schema::Keyword> keywords);
  void add(json::Type type, Formula formula);
  void add_schema(Term schema);
  void add_keyword(const schema::Node& node, const schema::Keyword& keyword);
  Formula has_type(uint8_t types, json::Type type);
  void add_dependent_required(const schema::Keyword& keyword);
  void add_edge(const schema::Keyword& keyword, const schema::Edge& edge);
  Formula has(std::string_view name) { return terms_.required(terms_.name(name)); }
  void add_branches(const schema::Keyword& keyword);

  Terms& terms_;
  const schema::Schema& schema_;
  std::vector<Entry> entries_;
  // The conjuncts of the nodes being translated, innermost last.
  std::vector<std::pair<json::Type, Formula>> conjuncts_;
  std::vector<Formula> group_;
};

}  // namespace jsw::algebra
