#include "regex/automata/factoring.h"

#include <algorithm>

#include "base/stack.h"

namespace jsw::regex {
namespace {

constexpr size_t kFewestFactored = 16;

const Term* trie_of(Terms& terms, Items alternatives) {
  if (alternatives.size() == 1) return alternatives[0];
  if (stack_is_low()) return on_spare_stack([&] { return trie_of(terms, alternatives); });
  std::vector<const Term*> branches;
  std::vector<TermPair> chains;  // head and tail
  for (const Term* const& alternative : alternatives) {
    for (const Term* item : items_of(Kind::Or, alternative)) {
      poll();
      const Term* head = item->kind == Kind::Concat ? item->left : nullptr;
      if (head != nullptr && (head->kind == Kind::Chars || head == terms.anything())) {
        chains.emplace_back(head, item->right);
      } else {
        branches.push_back(item);
      }
    }
  }
  std::ranges::stable_sort(chains, [](const TermPair& a, const TermPair& b) {
    poll();
    return a.first->hash < b.first->hash;
  });
  std::vector<const Term*> tails;
  for (size_t i = 0; i < chains.size(); ++i) {
    const auto [head, tail] = chains[i];
    tails.push_back(tail);
    if (i + 1 < chains.size() && chains[i + 1].first == head) continue;
    branches.push_back(terms.concat(head, trie_of(terms, tails)));
    tails.clear();
  }
  return terms.any_of(branches);
}

}  // namespace

const Term* factored_union(Terms& terms, Items alternatives) {
  return alternatives.size() < kFewestFactored ? terms.any_of(alternatives)
                                               : trie_of(terms, alternatives);
}

}  // namespace jsw::regex
