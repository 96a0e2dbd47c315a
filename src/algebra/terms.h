// The terms of one question. Every constructor simplifies, then returns the one copy of its result,
// so that equal subschemas of two versions of a schema are the same term.
#pragma once

#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "algebra/interner.h"
#include "algebra/term.h"
#include "json/value.h"
#include "regex/pattern.h"
#include "schema/rule.h"

namespace jsw::algebra {

// Gives variables their definitions, when they are first needed.
class Definer {
 public:
  virtual Term define(uint32_t key) = 0;

 protected:
  ~Definer() = default;
};

class Terms {
 public:
  using Parts = std::array<Formula, std::size(json::kTypes)>;

  Terms();

  const Node& operator[](Term term) const { return *nodes_[term.index()]; }
  size_t size() const { return nodes_.size(); }
  // Lives as long as the terms. Any other value given to them must do so too.
  Arena& arena() { return arena_; }
  unsigned weight(Term term) const { return (*this)[term].weight[term.negated() ? 1 : 0]; }

  // Schemas.
  Term typed(Parts parts);
  Term when(json::Type type, Formula formula);  // values of other types pass
  Term only(json::Type type, Formula formula = kTrue) { return !when(type, !formula); }
  Term enumeration(std::span<const json::Value> values);
  Term constant(json::Value value) { return enumeration({&value, 1}); }
  Term all_of(std::span<const Term> schemas);
  Term any_of(std::span<const Term> schemas);
  Term deferred_and(Term a, Term b);  // all_of that looks into no variable
  Term variable(Definer& definer, uint32_t key);
  void redefine(Term variable, Term equal_definition);
  std::span<const Term> variables() const { return variables_; }

  // The same schema as a Typed term, true or false: the paper's expansion of variables.
  Term unfold(Term schema) {
    const Op op = (*this)[schema].op;
    return op == Op::Variable || op == Op::Deferred ? definition(schema) : schema;
  }
  // What a schema asks of the values of one type.
  Formula part(Term schema, json::Type type) {
    const Term typed = unfold(schema);
    if (typed.positive() == kTrue) return typed;
    return (*this)[typed].args[static_cast<size_t>(type)].negated_if(typed.negated());
  }

  // The arguments of an And. Any other formula is its own conjunct: the span then points at it.
  std::span<const Formula> conjuncts_of(const Formula& formula) const {
    if (formula == kTrue) return {};
    const Node& node = (*this)[formula];
    return node.op == Op::And && !formula.negated() ? node.args : std::span(&formula, 1);
  }

  // Formulas of one type, with and-merging.
  Formula conjoin(std::span<const Formula> formulas) { return merge(formulas, false); }
  Formula disjoin(std::span<const Formula> formulas) { return !merge(formulas, true); }
  Formula conjoin(std::initializer_list<Formula> list) { return conjoin(std::span(list)); }
  Formula disjoin(std::initializer_list<Formula> list) { return disjoin(std::span(list)); }
  Formula one_of(std::span<const Formula> formulas);

  // Atoms.
  Formula rule(const schema::Rule& rule) {
    return intern({.op = Op::Rule, .key = rules_.intern(rule)});
  }
  Formula is_true() { return intern({.op = Op::IsTrue}); }
  Formula in(std::span<Literal> values);         // sorts them
  Formula compared(Op op, json::Number number);  // AtLeast, Above or MultipleOf
  Formula min_size(Op op, json::Number count);   // MinLength, MinItems or MinProperties
  Formula max_size(Op op, json::Number count) { return !min_size(op, successor(count)); }
  Formula pattern(const regex::Pattern& pattern);
  Formula pattern(const std::string& source);  // for one that no schema holds
  Formula item(uint32_t position, Term schema);
  Formula items_from(uint32_t position, Term schema);
  Formula min_contains(uint32_t position, Term schema, json::Number count);
  Formula max_contains(uint32_t position, Term schema, json::Number count) {
    return !min_contains(position, schema, successor(count));
  }
  Formula unique() { return intern({.op = Op::Unique}); }
  Formula property(Literal name, Term schema);
  Formula required(Literal name) { return !property(name, kFalse); }
  Formula members(Term names, Term schema);

  // A node like `node` with other arguments, simplified afresh.
  Term with_args(const Node& node, std::span<const Term> args);

  Literal literal(json::Value scalar) { return literals_.intern(scalar); }
  Literal name(std::string_view text) { return literal(json::Value::of_string(text)); }
  std::optional<Literal> find_literal(json::Value scalar) const { return literals_.find(scalar); }
  json::Value value(Literal literal) const { return literals_[literal]; }
  json::Number number(const Node& node) const { return value(node.key).number(); }
  std::span<const Literal> set(const Node& in) const { return sets_[in.key]; }
  const regex::Pattern& pattern_of(const Node& node) const { return *patterns_[node.key]; }
  schema::Rule rule_of(const Node& node) const { return rules_[node.key]; }

 private:
  struct NodeTraits {
    static uint64_t hash(const Node* node);
    static bool equal(const Node* a, const Node* b);
  };
  struct PatternTraits {
    static uint64_t hash(const regex::Pattern* pattern) { return hash_text(pattern->source()); }
    static bool equal(const regex::Pattern* a, const regex::Pattern* b) {
      return a->source() == b->source() && a->format() == b->format();
    }
  };
  struct RuleTraits {
    static uint64_t hash(const schema::Rule& rule) { return json::hash(rule.text); }
    static bool equal(const schema::Rule& a, const schema::Rule& b) { return a == b; }
  };
  struct Definition {
    Definer* definer;
    uint32_t key;
    std::optional<Term> term;
  };
  Term intern(Node node);
  Term definition(Term schema);
  Formula counted(Node node, json::Number count);
  json::Number successor(json::Number count);
  Formula constant_formula(json::Value container);

  Formula merge(std::span<const Formula> formulas, bool negate_each);
  bool merge_sets(std::vector<Formula>& conjuncts);
  std::optional<Formula> factor(std::span<const Formula> negated_arms);

  Arena arena_;
  Interner<const Node*, NodeTraits> nodes_;
  std::vector<Term> variables_;
  std::vector<Definition> definitions_;
  Values literals_;
  Sequences<Literal> sets_;
  Interner<const regex::Pattern*, PatternTraits> patterns_;
  std::map<std::string, regex::Pattern> own_patterns_;
  Interner<schema::Rule, RuleTraits> rules_;
  std::vector<Formula> conjuncts_;  // merge's scratch space
};

}  // namespace jsw::algebra
