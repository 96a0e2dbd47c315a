// A Perl pattern on its way to an ECMA-262 tree. It has some forms that the tree lacks, and each
// step of lowering.h rewrites one of them. Expressions never change, and may share parts.
#pragma once

#include <cstdint>
#include <deque>
#include <string_view>
#include <vector>

#include "regex/syntax/syntax.h"

namespace jsw::regex::perl {

enum class Form : uint8_t {
  Chars,  // set
  Sequence,
  Choice,
  Repeat,         // min, max, lazy
  Group,          // target: its number, from 1
  BackReference,  // target, ignore_case
  Begin,
  End,
  WordBoundary,   // negated; set: the word characters
  Lookahead,      // negated
  Lookbehind,     // negated
  EndOfLastLine,  // \Z: at the end, or before a line feed that ends the string
  Atomic,
  Call,        // target: the group whose pattern is to match here
  IfCaptured,  // target; items: what is to match if it has captured, and if not
};

struct Expression {
  const Expression* body() const { return items.front(); }

  Form form;
  std::vector<const Expression*> items{};
  CharSet set{};
  uint64_t min = 0;
  uint64_t max = 0;
  uint32_t target = 0;
  bool negated = false;
  bool lazy = false;
  bool ignore_case = false;
  bool unambiguous = false;  // from any position, it matches in one way at most

  // These follow from the parts.
  bool may_be_empty = false;
  bool never_fails = false;
  bool has_empty_loop = false;  // a repeat that may go round without reading anything
  uint64_t size = 1;            // as a tree, with shared parts and classes written out
};

using ExpressionList = std::vector<const Expression*>;

class Expressions {
 public:
  // Throws Fault::TooLarge once rewriting has grown the pattern too far.
  const Expression* make(Expression expression);
  // From now on, growth is measured against this.
  void limit_growth(const Expression* original);

  const Expression* chars(CharSet set) {
    return make({.form = Form::Chars, .set = std::move(set)});
  }
  const Expression* empty() { return sequence({}); }
  const Expression* failure() { return chars({}); }
  const Expression* sequence(const ExpressionList& items);
  const Expression* choice(ExpressionList items);
  const Expression* repeat(const Expression* body, uint64_t min, uint64_t max, bool lazy = false);
  const Expression* look(Form form, bool negated, const Expression* body) {
    return make({.form = form, .items = {body}, .negated = negated});
  }
  const Expression* not_before(const Expression* body) { return look(Form::Lookahead, true, body); }

  // The expression with each part replaced, from left to right.
  template <class Map>
  const Expression* map_items(const Expression* expression, Map map) {
    ExpressionList items;
    items.reserve(expression->items.size());
    for (const Expression* item : expression->items) items.push_back(map(item));
    return with_items(expression, std::move(items));
  }
  const Expression* with_items(const Expression* expression, ExpressionList items);

 private:
  std::deque<Expression> all_;
  uint64_t most_size_ = UINT64_MAX;
  uint64_t work_ = 0;
};

// Throws Fault::Unsupported. `what` names a construct, as in "recursion".
[[noreturn]] void refuse(std::string_view what);

}  // namespace jsw::regex::perl
