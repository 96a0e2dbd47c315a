#include "regex/languages/construction.h"

#include <algorithm>

#include "base/stack.h"
#include "base/utf8.h"

namespace jsw::regex {
namespace {

// The least share of the length that a part must take if what follows it takes all it can.
uint64_t share_of(const Term* part, uint64_t length, uint64_t most_after) {
  return std::max(part->lengths.min, length - std::min(length, most_after));
}

void construct_repeat(const Term* repeat, uint64_t length, std::string& text) {
  if (length == 0) return;
  const Term* body = repeat->left;
  for (uint64_t rounds = std::max(repeat->min, (length - 1) / body->lengths.max + 1); rounds > 0;
       --rounds) {
    const uint64_t share =
        share_of(body, length, saturating_multiply(rounds - 1, body->lengths.max));
    construct_string(body, share, text);
    length -= share;
  }
}

const Term* plainest_alternative(const Term* choice, uint64_t length) {
  poll(static_cast<int64_t>(choice->items.size()));
  return *std::ranges::min_element(choice->items, {}, [&](const Term* item) {
    return item->lengths.surely_has(length) ? item->worst_rank : kNoRank;
  });
}

}  // namespace

void construct_string(const Term* term, uint64_t length, std::string& text) {
  if (stack_is_low()) return on_spare_stack([&] { construct_string(term, length, text); });
  JSW_ASSERT(length == 0 || term->lengths.surely_has(length));
  while (length > 0) {
    poll();
    if (term->kind == Kind::Chars) return append_code_point(text, point_of(term->worst_rank));
    if (term->kind == Kind::Repeat) return construct_repeat(term, length, text);
    if (term->kind == Kind::Concat) {
      // What can be spread goes to the right, unless that would take a character that is not
      // printable.
      const bool to_left =
          term->right->worst_rank >= kPrintable && term->left->worst_rank < kPrintable;
      const uint64_t share = to_left
                                 ? length - share_of(term->right, length, term->left->lengths.max)
                                 : share_of(term->left, length, term->right->lengths.max);
      construct_string(term->left, share, text);
      length -= share;
      term = term->right;
    } else {
      term = term->kind == Kind::State ? term->left : plainest_alternative(term, length);
    }
  }
}

}  // namespace jsw::regex
