// `unevaluatedProperties` and `unevaluatedItems`, rewritten in the other operators.
//
// Each in-place subschema covers some names or positions, under a condition: that the branches on
// the way to it hold. For each region of names, either one of the conditions that cover it holds,
// or its members meet the keyword's schema. So
//
//   anyOf: [{properties: {a: A}}, {properties: {b: B}}], unevaluatedProperties: U
//
// adds (a: A ∨ a: U) ∧ (b: B ∨ b: U) ∧ (other names: U), and no subsets of branches are listed.
#pragma once

#include <vector>

#include "algebra/translator.h"
#include "regex/languages.h"

namespace jsw::algebra {

class Coverage {
 public:
  Coverage(Translator& translator, json::Type type)
      : translator_(translator), terms_(translator.terms()), type_(type) {}

  // What the Unevaluated keyword of a node asks, given that the node's other keywords hold.
  Formula rest_meets(const schema::Node& node, const schema::Keyword& keyword);

 private:
  using Cover = Translator::Cover;
  using Covers = std::vector<Cover>;

  std::span<const Cover> covers_of(const schema::Node& node);
  Covers gather(const schema::Node& node, const schema::Keyword* except);
  void add_own(const schema::Keyword& keyword, Covers& covers);
  void add_in_place(const schema::Node& node, const schema::Keyword& keyword, Covers& covers);
  static void mark_arm(const schema::Node& node, std::span<Cover> arm);
  Formula holds(const schema::Node& node) { return terms_.part(translator_.term(node), type_); }

  void constrain_members(const Covers& covers, Term rest);
  void split_names(std::span<const Cover> patterns, regex::Language& region,
                   std::vector<Formula>& names, std::vector<Formula>& conditions, Term rest);
  void constrain_items(const schema::Node& node, const Covers& covers, Term rest);
  void count_cases(size_t cases);

  Translator& translator_;
  Terms& terms_;
  json::Type type_;
  regex::Languages languages_;
  std::vector<Formula> conjuncts_;
  size_t cases_ = 0;
};

}  // namespace jsw::algebra
