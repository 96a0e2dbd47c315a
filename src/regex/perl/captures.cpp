// Calls, conditions and back-references: all that names a group.
//
// Perl and ECMA-262 agree on a reference whose group has surely captured. Where it may not have,
// Perl fails and ECMA-262 matches nothing, so the pattern is split into the matches that pass
// through the group and those that do not. That decides a condition too: (<)?a(?(1)>) is <a>|a.
#include <map>
#include <optional>
#include <set>

#include "base/stack.h"
#include "base/truth.h"
#include "regex/perl/lowering.h"

namespace jsw::regex::perl {
namespace {

class Inliner {
 public:
  Inliner(Expressions& expressions, std::span<const Target> targets)
      : expressions_(expressions), targets_(targets) {}

  const Expression* run(const Expression* expression) {
    if (stack_is_low()) return on_spare_stack([&] { return run(expression); });
    poll();
    if (expression->form == Form::Call) return call(targets_[expression->target].group);
    // What a call captures is forgotten when it returns.
    if (expression->form == Form::Group && calls_ > 0) return run(expression->body());
    const Expression* mapped =
        expressions_.map_items(expression, [&](auto item) { return run(item); });
    if (mapped->form != Form::BackReference && mapped->form != Form::IfCaptured) return mapped;
    const Target& target = targets_[mapped->target];
    if (calls_ > 0) refuse("a back-reference or a condition inside a group that is called");
    if (!target.is_unique) refuse("a back-reference or a condition that names several groups");
    Expression numbered = *mapped;
    numbered.target = target.number;
    return expressions_.make(std::move(numbered));
  }

 private:
  const Expression* call(const Expression* group) {
    const auto [known, fresh] = bodies_.emplace(group, nullptr);
    if (!fresh && known->second == nullptr) refuse("recursion");
    if (fresh) {
      ++calls_;
      known->second = run(group);
      --calls_;
    }
    return known->second;
  }

  Expressions& expressions_;
  std::span<const Target> targets_;
  std::map<const Expression*, const Expression*> bodies_;  // null while it is being written out
  size_t calls_ = 0;
};

class CaptureAnalysis {
 public:
  CaptureAnalysis(Expressions& expressions, const Expression* root) : expressions_(expressions) {
    visit(root, [&](const Expression* part) {
      if (part->form == Form::BackReference || part->form == Form::IfCaptured)
        named_.insert(part->target);
    });
  }

  const Expression* run(const Expression* root) {
    if (stack_is_low()) return on_spare_stack([&] { return run(root); });
    doubtful_.reset();
    Captured captured;
    const Expression* settled = settle(root, captured, false);
    if (!doubtful_) return settled;
    const uint32_t group = *doubtful_;
    const Expression* with = through(root, group);
    if (with == nullptr) refuse_doubtful();
    return expressions_.choice({run(with), run(around(root, group))});
  }

 private:
  // By group. One that is missing has not captured.
  using Captured = std::map<uint32_t, Truth>;

  [[noreturn]] static void refuse_doubtful() {
    refuse(
        "a back-reference or a condition on a group inside a loop, a lookaround or an atomic "
        "group");
  }

  template <class Visit>
  static void visit(const Expression* expression, const Visit& each) {
    if (stack_is_low()) return on_spare_stack([&] { visit(expression, each); });
    poll();
    each(expression);
    for (const Expression* item : expression->items) visit(item, each);
  }

  static void merge(Captured& captured, const Captured& other) {
    poll(static_cast<int64_t>(captured.size() + other.size()));
    for (auto& [group, truth] : captured) {
      if (!other.contains(group) || other.at(group) != truth) truth = Truth::Unknown;
    }
    for (const auto& [group, truth] : other) captured.emplace(group, Truth::Unknown);
  }

  Truth has_captured(uint32_t group, const Captured& captured) {
    const auto found = captured.find(group);
    if (found == captured.end()) return Truth::No;
    if (found->second == Truth::Unknown && !doubtful_) doubtful_ = group;
    return found->second;
  }

  // `differs` is whether ECMA-262 may capture other text here than Perl does.
  const Expression* settle(const Expression* part, Captured& captured, bool differs) {
    if (stack_is_low()) return on_spare_stack([&] { return settle(part, captured, differs); });
    poll();
    const Form form = part->form;
    if (form == Form::BackReference) {
      return has_captured(part->target, captured) == Truth::No ? expressions_.failure() : part;
    }
    if (form == Form::IfCaptured) {
      const bool holds = has_captured(part->target, captured) == Truth::Yes;
      return settle(part->items[holds ? 0 : 1], captured, differs);
    }
    if (form == Form::Choice) return settle_choice(part, captured, differs);
    if (form == Form::Repeat && part->max > 1) {
      visit(part, [&](const Expression* inner) {
        if (inner->form == Form::Group && named_.contains(inner->target))
          captured[inner->target] = Truth::Unknown;
      });
      // Perl takes a last round that reads nothing, and ECMA-262 does not.
      differs |= part->min != part->max && part->body()->may_be_empty;
    }
    differs |= form == Form::Atomic || form == Form::Lookbehind ||
               (form == Form::Lookahead && part->has_empty_loop);
    const bool may_skip = part->negated || (form == Form::Repeat && part->min == 0);
    const Captured before = may_skip ? captured : Captured();
    const Expression* settled =
        expressions_.map_items(part, [&](auto item) { return settle(item, captured, differs); });
    if (may_skip) merge(captured, before);
    if (form == Form::Group && named_.contains(part->target)) {
      captured[part->target] = differs ? Truth::Unknown : Truth::Yes;
    }
    return settled;
  }

  const Expression* settle_choice(const Expression* choice, Captured& captured, bool differs) {
    const Captured before = captured;
    bool is_first = true;
    return expressions_.map_items(choice, [&](const Expression* item) {
      Captured after = before;
      const Expression* settled = settle(item, after, differs);
      if (std::exchange(is_first, false)) captured = after;
      merge(captured, after);
      return settled;
    });
  }

  // The matches that pass through the group, or null if the part does not hold it.
  const Expression* through(const Expression* part, uint32_t group) {
    if (stack_is_low()) return on_spare_stack([&] { return through(part, group); });
    poll();
    if (part->form == Form::Group && part->target == group) return part;
    for (size_t i = 0; i < part->items.size(); ++i) {
      const Expression* item = through(part->items[i], group);
      if (item == nullptr) continue;
      if (part->form == Form::Choice || (part->form == Form::Repeat && part->max == 1)) return item;
      ExpressionList items = part->items;
      if (part->form == Form::IfCaptured) {
        items[1 - i] = expressions_.failure();
      } else if (part->form != Form::Sequence && part->form != Form::Group) {
        refuse_doubtful();
      }
      items[i] = item;
      return expressions_.with_items(part, std::move(items));
    }
    return nullptr;
  }

  const Expression* around(const Expression* part, uint32_t group) {
    if (stack_is_low()) return on_spare_stack([&] { return around(part, group); });
    poll();
    if (part->form == Form::Group && part->target == group) return expressions_.failure();
    return expressions_.map_items(part, [&](auto item) { return around(item, group); });
  }

  Expressions& expressions_;
  std::set<uint32_t> named_;
  std::optional<uint32_t> doubtful_;  // the first group that was named, and may have captured
};

}  // namespace

const Expression* inline_calls(Expressions& expressions, const Expression* root,
                               std::span<const Target> targets) {
  return Inliner(expressions, targets).run(root);
}

const Expression* settle_captures(Expressions& expressions, const Expression* root) {
  return CaptureAnalysis(expressions, root).run(root);
}

}  // namespace jsw::regex::perl
