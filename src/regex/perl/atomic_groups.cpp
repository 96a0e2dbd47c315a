// An atomic group keeps only the match that backtracking finds first. Lookaheads can say the same:
// a way is taken only if no earlier way would lead to the end of the group. So (?>a|ab) is
// a|(?!a)ab, and a*+ is a*(?!a), and the pattern stays regular.
#include <algorithm>

#include "base/stack.h"
#include "regex/perl/lowering.h"

namespace jsw::regex::perl {
namespace {

// True only if the expression cannot match before a character of the set.
bool cannot_start_with(const Expression* expression, const CharSet& set) {
  if (stack_is_low()) return on_spare_stack([&] { return cannot_start_with(expression, set); });
  poll();
  const Form form = expression->form;
  const auto cannot = [&](const Expression* item) { return cannot_start_with(item, set); };
  if (form == Form::Chars) return expression->set - set == expression->set;
  if (form == Form::End || form == Form::EndOfLastLine)
    return form == Form::End || !set.ascii['\n'];
  if (form == Form::Choice) return std::ranges::all_of(expression->items, cannot);
  const bool starts_with_body = form == Form::Sequence || form == Form::Group ||
                                form == Form::Atomic ||
                                (form == Form::Repeat && expression->min > 0);
  return starts_with_body && !expression->items.empty() && cannot(expression->body());
}

// Whether a run of characters must be the longest one for the rest to match, as in \d+,.
bool is_forced_run(const Expression* run, const Expression* rest) {
  return run->form == Form::Repeat && run->body()->form == Form::Chars &&
         cannot_start_with(rest, run->body()->set);
}

class AtomicRemover {
 public:
  explicit AtomicRemover(Expressions& expressions) : expressions_(expressions) {}

  // `next` is what follows at once, if that is known.
  const Expression* run(const Expression* part, const Expression* next = nullptr) {
    if (stack_is_low()) return on_spare_stack([&] { return run(part, next); });
    poll();
    if (part->form == Form::Atomic) {
      const Expression* body = run(part->body());
      if (next != nullptr && !body->lazy && is_forced_run(body, next)) return body;
      Expression first = *first_match(body, expressions_.empty());
      first.unambiguous = true;
      return expressions_.make(std::move(first));
    }
    const bool in_order =
        part->form == Form::Sequence || part->form == Form::Group || part->form == Form::Choice;
    size_t after = 0;
    return expressions_.map_items(part, [&](const Expression* item) {
      const bool has_sibling = part->form == Form::Sequence && ++after < part->items.size();
      return run(item, has_sibling ? part->items[after] : (in_order ? next : nullptr));
    });
  }

 private:
  const Expression* then(const Expression* part, const Expression* rest) {
    return rest->never_fails ? part : expressions_.sequence({part, rest});
  }

  // Of the matches of the part after which the rest matches, this has only the first.
  const Expression* first_match(const Expression* part, const Expression* rest) {
    if (stack_is_low()) return on_spare_stack([&] { return first_match(part, rest); });
    poll();
    if (part->unambiguous || is_forced_run(part, rest)) return part;
    if (part->form == Form::Repeat) return first_of_repeat(part, rest);
    ExpressionList items = part->items;
    if (part->form == Form::Choice) {
      // Nested, each alternative is excluded once for all those after it.
      const Expression* later = first_match(items.back(), rest);
      for (size_t i = items.size() - 1; i-- > 0;) {
        const Expression* otherwise =
            expressions_.sequence({expressions_.not_before(then(items[i], rest)), later});
        later = expressions_.choice({first_match(items[i], rest), otherwise});
      }
      return later;
    }
    for (size_t i = items.size(); i-- > 0;) {
      items[i] = first_match(items[i], rest);
      rest = expressions_.sequence({part->items[i], rest});
    }
    return expressions_.sequence(items);
  }

  const Expression* first_of_repeat(const Expression* repeat, const Expression* rest) {
    Expressions& make = expressions_;
    const Expression* body = repeat->body();
    const uint64_t max = repeat->max;
    const auto after = [&](uint64_t rounds) {
      return make.repeat(body, repeat->min - std::min(repeat->min, rounds),
                         max == kNoLimit ? max : max - rounds, repeat->lazy);
    };
    if (max == kNoLimit && body->may_be_empty)
      refuse("a loop that can match nothing inside an atomic group");
    if (repeat->min > 0) {
      const uint64_t rounds = body->unambiguous ? repeat->min : 1;
      return first_match(make.sequence({make.repeat(body, rounds, rounds), after(rounds)}), rest);
    }
    if (repeat->lazy && rest->never_fails) return make.empty();
    if (max == kNoLimit) {
      const Expression* more = make.sequence({repeat, rest});
      const Expression* round = first_match(body, more);
      if (repeat->lazy) return make.repeat(make.sequence({make.not_before(rest), round}), 0, max);
      return make.sequence({make.repeat(round, 0, max), make.not_before(then(body, more))});
    }
    if (rest->never_fails) {
      const Expression* round = first_match(body, rest);
      return make.choice({make.repeat(round, max, max),
                          make.sequence({make.repeat(round, 0, max - 1), make.not_before(body)})});
    }
    ExpressionList ways{make.sequence({body, after(1)}), make.empty()};
    if (repeat->lazy) std::swap(ways[0], ways[1]);
    return first_match(make.choice(std::move(ways)), rest);
  }

  Expressions& expressions_;
};

}  // namespace

const Expression* remove_atomic_groups(Expressions& expressions, const Expression* root) {
  return AtomicRemover(expressions).run(root);
}

}  // namespace jsw::regex::perl
