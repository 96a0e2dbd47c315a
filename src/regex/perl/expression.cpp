#include "regex/perl/expression.h"

#include <algorithm>
#include <string>

#include "base/budget.h"
#include "base/error.h"
#include "base/limits.h"

namespace jsw::regex::perl {
namespace {

constexpr uint64_t kMostGrowth = 8;

void summarize(Expression& made) {
  const auto all = [&](bool Expression::*holds) { return std::ranges::all_of(made.items, holds); };
  const auto any = [&](bool Expression::*holds) { return std::ranges::any_of(made.items, holds); };
  constexpr size_t kRangesPerNode = 8;
  made.size = 1 + made.set.ranges.size() / kRangesPerNode;
  for (const Expression* item : made.items) made.size += item->size;
  made.has_empty_loop = any(&Expression::has_empty_loop);
  made.may_be_empty = true;
  made.never_fails = false;
  switch (made.form) {
    case Form::Chars:
      made.may_be_empty = false;
      made.unambiguous = true;
      break;
    case Form::Sequence:
    case Form::Group:
    case Form::Atomic:
      made.may_be_empty = all(&Expression::may_be_empty);
      made.never_fails = all(&Expression::never_fails);
      made.unambiguous |= all(&Expression::unambiguous);
      break;
    case Form::Choice:
      made.may_be_empty = any(&Expression::may_be_empty);
      made.never_fails = any(&Expression::never_fails);
      break;
    case Form::Repeat:
      made.may_be_empty = made.min == 0 || made.body()->may_be_empty;
      made.never_fails = made.min == 0 || made.body()->never_fails;
      made.unambiguous |= made.min == made.max && made.body()->unambiguous;
      made.has_empty_loop |= made.min != made.max && made.body()->may_be_empty;
      break;
    case Form::BackReference:
    case Form::Begin:
    case Form::End:
    case Form::WordBoundary:
    case Form::Lookahead:
    case Form::Lookbehind:
    case Form::EndOfLastLine:
      made.unambiguous = true;
      break;
    case Form::Call:
    case Form::IfCaptured:
      break;
  }
}

}  // namespace

const Expression* Expressions::make(Expression expression) {
  poll(1 + static_cast<int64_t>(expression.items.size() + expression.set.ranges.size()));
  summarize(expression);
  work_ += 1 + expression.items.size();
  if (std::max(expression.size, work_ / kMostGrowth) > most_size_) {
    throw Error(Fault::TooLarge,
                "a pattern is too large with its calls, conditions and atomic groups written out");
  }
  return &all_.emplace_back(std::move(expression));
}

void Expressions::limit_growth(const Expression* original) {
  most_size_ = limits::kExpandedPatternNodes + kMostGrowth * original->size;
  work_ = 0;
}

const Expression* Expressions::sequence(const ExpressionList& items) {
  ExpressionList flat;
  flat.reserve(items.size());
  for (const Expression* item : items) {
    if (item->form != Form::Sequence || !item->items.empty()) flat.push_back(item);
  }
  return flat.size() == 1 ? flat[0] : make({.form = Form::Sequence, .items = std::move(flat)});
}

const Expression* Expressions::choice(ExpressionList items) {
  return items.size() == 1 ? items[0] : make({.form = Form::Choice, .items = std::move(items)});
}

const Expression* Expressions::repeat(const Expression* body, uint64_t min, uint64_t max,
                                      bool lazy) {
  if (max == 0) return empty();
  if (min == 1 && max == 1) return body;
  return make({.form = Form::Repeat, .items = {body}, .min = min, .max = max, .lazy = lazy});
}

const Expression* Expressions::with_items(const Expression* expression, ExpressionList items) {
  if (items == expression->items) return expression;
  Expression changed = *expression;
  changed.items = std::move(items);
  changed.unambiguous = false;
  return make(std::move(changed));
}

void refuse(std::string_view what) {
  throw Error(Fault::Unsupported,
              "a pattern uses " + std::string(what) + ", which is not supported");
}

}  // namespace jsw::regex::perl
