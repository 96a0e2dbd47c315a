// Rebuilds a term from its leaves up, each shared part once, in the same table or in another.
#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "base/stack.h"
#include "regex/automata/terms.h"

namespace jsw::regex {

class TermMap {
 public:
  // Gives the image of a term, or null to have it made of the images of its parts.
  using Rule = std::function<const Term*(TermMap&, const Term*)>;

  TermMap(Terms& terms, Rule rule) : terms_(terms), rule_(std::move(rule)) {}

  const Term* operator()(const Term* term) {
    if (stack_is_low()) return on_spare_stack([&] { return (*this)(term); });
    if (const auto found = images_.find(term); found != images_.end()) return found->second;
    const Term* image = rule_(*this, term);
    return images_.emplace(term, image != nullptr ? image : from_parts(term)).first->second;
  }

 private:
  const Term* from_parts(const Term* term) {
    TermMap& map = *this;
    if (term->kind == Kind::Empty) return terms_.empty();
    if (term->kind == Kind::Chars) return terms_.chars(term->chars);
    if (term->kind == Kind::Concat) return terms_.concat(map(term->left), map(term->right));
    if (term->kind == Kind::Repeat) return terms_.repeat(map(term->left), term->min, term->max);
    JSW_ASSERT(term->kind == Kind::Nothing || term->kind == Kind::Or || term->kind == Kind::And);
    std::vector<const Term*> items;
    for (const Term* item : term->items) items.push_back(map(item));
    return term->kind == Kind::And ? terms_.all_of(items) : terms_.any_of(items);
  }

  Terms& terms_;
  Rule rule_;
  tsl::robin_map<const Term*, const Term*, MixHash> images_;
};

}  // namespace jsw::regex
