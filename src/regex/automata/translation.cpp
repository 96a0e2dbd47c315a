#include "regex/automata/translation.h"

#include <vector>

#include "base/stack.h"
#include "regex/automata/factoring.h"
#include "regex/automata/term_map.h"
#include "regex/syntax/text_position.h"
#include "regex/syntax/tree_facts.h"
#include "regex/syntax/unicode.h"

namespace jsw::regex {
namespace {

struct Mode {
  Bound bound;
  bool suffix;           // what follows runs to the end of the string
  bool capture = false;  // for the text of a group, met elsewhere: its assertions say nothing
};

class Translator {
 public:
  Translator(Terms& terms, const Syntax& syntax, Items pins = {})
      : terms_(terms), syntax_(syntax), pins_(pins) {}

  const Term* search(Bound bound) { return search(syntax_.root(), terms_.anything(), bound); }

  const Term* capture(uint32_t group) {
    captures_.resize(syntax_.groups);
    if (captures_[group] == nullptr)
      captures_[group] = infix(node_of(group), {Bound::Upper, false, true});
    return captures_[group];
  }

 private:
  // anything·node·then, at the start of the string. A leading ^ cancels the `anything`.
  const Term* search(NodeId id, const Term* then, Bound bound) {
    if (stack_is_low()) return on_spare_stack([&] { return search(id, then, bound); });
    const Node& node = syntax_[id];
    const Mode mode{bound, true};
    if (node.op == Op::Begin) return at_start(then);
    if (node.op == Op::Sequence || (node.op == Op::Group && pin(node) == nullptr)) {
      const NodeId first = first_searched(syntax_, node);
      if (first != kNoNode) return search(first, after(first, then, mode), bound);
    }
    if (node.op == Op::Choice && may_begin_with_anchor(id)) {
      return any_child(node, [&](NodeId child) { return search(child, then, bound); });
    }
    return terms_.concat(terms_.anything(), chain(id, then, mode));
  }

  bool may_begin_with_anchor(NodeId id) {
    if (stack_is_low()) return on_spare_stack([&] { return may_begin_with_anchor(id); });
    const Node& node = syntax_[id];
    for (NodeId child = node.first_child; child != kNoNode; child = syntax_[child].next) {
      poll();
      if (may_begin_with_anchor(child)) return true;
      if (node.op != Op::Choice) break;
    }
    return node.op == Op::Begin;
  }

  // Drops further leading anchors, and turns leading lookaheads into conjuncts.
  const Term* at_start(const Term* suffix) {
    if (stack_is_low()) return on_spare_stack([&] { return at_start(suffix); });
    if (suffix->kind == Kind::Or && suffix->looks_back) {
      std::vector<const Term*> items;
      for (const Term* item : suffix->items) items.push_back(at_start(item));
      return terms_.any_of(items);
    }
    if (suffix->kind == Kind::Repeat) return without_guard(suffix);
    if (suffix->kind != Kind::Concat) return suffix;
    const Term* head = suffix->left;
    if (head->kind == Kind::Ahead)
      return terms_.both(at_start(head->left), at_start(suffix->right));
    return head->kind == Kind::Behind && head == begin() ? at_start(suffix->right) : suffix;
  }

  // ((?!x).)* up to the end is the usual way to say that x is nowhere: it is .* and not anything·x.
  const Term* without_guard(const Term* repeat) {
    const Link round(repeat->left, terms_.empty());
    if (round.head->kind != Kind::Ahead || round.tail->kind != Kind::Chars) return repeat;
    const Term* guard = round.head->left;
    if (guard->kind != Kind::Not || guard->left->lengths.min == 0) return repeat;
    return terms_.both(terms_.repeat(round.tail, repeat->min, repeat->max),
                       terms_.negate(terms_.concat(terms_.anything(), guard->left)));
  }

  template <class Translate>
  const Term* any_child(const Node& choice, Translate translated) {
    std::vector<const Term*> alternatives;
    for (NodeId child = choice.first_child; child != kNoNode; child = syntax_[child].next) {
      alternatives.push_back(translated(child));
    }
    return factored_union(terms_, alternatives);
  }

  // The items that follow one in its sequence.
  const Term* after(NodeId item, const Term* then, Mode mode) {
    for (NodeId id = syntax_[syntax_[item].parent].last_child; id != item;
         id = syntax_[id].previous) {
      then = chain(id, then, mode);
    }
    return then;
  }

  const Term* infix(NodeId id, Mode mode) {
    mode.suffix = false;
    return chain(id, terms_.empty(), mode);
  }

  const Term* chain(NodeId id, const Term* then, Mode mode) {
    if (stack_is_low()) return on_spare_stack([&] { return chain(id, then, mode); });
    poll();
    const Node& node = syntax_[id];
    const bool last = mode.suffix && (then == terms_.anything() || then == terms_.empty());
    if (const Term* pinned = pin(node)) return terms_.concat(as_referred(pinned, node), then);
    switch (node.op) {
      case Op::Chars:
        return terms_.concat(
            terms_.chars(terms_.alphabet().make(node.ascii, syntax_.ranges_of(node))), then);
      case Op::Sequence:
      case Op::Group:
        if (node.first_child == kNoNode) return then;
        return chain(node.first_child, after(node.first_child, then, mode), mode);
      case Op::Choice:
        if (last) return any_child(node, [&](NodeId child) { return chain(child, then, mode); });
        return terms_.concat(any_child(node, [&](NodeId child) { return infix(child, mode); }),
                             then);
      case Op::Repeat:
        return terms_.concat(terms_.repeat(infix(node.first_child, mode), node.min, node.max),
                             then);
      case Op::BackReference:
        return terms_.concat(reference(id, mode), then);
      case Op::Begin:
      case Op::End:
      case Op::WordBoundary:
      case Op::Lookahead:
      case Op::Lookbehind:
        break;
    }
    if (node.op == Op::End && last) return terms_.empty();
    return mode.capture ? then : terms_.concat(assertion(node, mode.bound), then);
  }

  const Term* begin() { return terms_.behind(terms_.mark()); }

  const Term* behind(const Term* marked) {
    return terms_.behind(terms_.concat(terms_.anything(), marked));
  }

  // The suffix that holds where an assertion does.
  const Term* holding(const Term* assertion) { return terms_.concat(assertion, terms_.anything()); }

  const Term* word_boundary() {
    const Term* word = terms_.chars({word_characters()});
    const Term* before = holding(behind(terms_.concat(word, terms_.mark())));
    const Term* next = terms_.concat(word, terms_.anything());
    return terms_.either(terms_.both(before, terms_.negate(next)),
                         terms_.both(terms_.negate(before), next));
  }

  const Term* assertion(const Node& node, Bound bound) {
    if (node.op == Op::Begin) return begin();
    if (node.op == Op::End) return terms_.ahead(terms_.empty());
    if (node.negated) bound = opposite(bound);
    const Term* suffix = nullptr;
    if (node.op == Op::WordBoundary) {
      suffix = word_boundary();
    } else if (node.op == Op::Lookahead) {
      suffix = chain(node.first_child, terms_.anything(), {bound, true});
    } else {
      suffix = holding(behind(chain(node.first_child, terms_.mark(), {bound, false})));
    }
    return terms_.ahead(node.negated ? terms_.negate(suffix) : suffix);
  }

  const Term* pin(const Node& node) const {
    const bool numbered = node.op == Op::Group || node.op == Op::BackReference;
    return numbered && node.number < pins_.size() ? pins_[node.number] : nullptr;
  }

  NodeId node_of(uint32_t group) {
    if (group_nodes_.empty()) group_nodes_ = group_nodes(syntax_);
    return group_nodes_[group];
  }

  // What a reference can match, if its group can capture that.
  const Term* as_referred(const Term* captured, const Node& reference) {
    if (!reference.ignore_case) return captured;
    return TermMap(terms_, [&](TermMap&, const Term* term) -> const Term* {
      if (term->kind != Kind::Chars) return nullptr;
      const CharSet set = case_closure(terms_.alphabet().members(term->chars));
      return terms_.chars(terms_.alphabet().make(set.ascii, set.ranges));
    })(captured);
  }

  // A reference to a group that has not captured matches the empty string.
  const Term* reference(NodeId id, Mode mode) {
    if (mode.bound == Bound::Lower) return terms_.nothing();
    if (mode.capture) return terms_.anything();
    const uint32_t group = syntax_[id].number;
    return terms_.repeat(as_referred(capture(group), syntax_[id]),
                         surely_captured(syntax_, node_of(group), id) ? 1 : 0, 1);
  }

  Terms& terms_;
  const Syntax& syntax_;
  Items pins_;
  std::vector<NodeId> group_nodes_;
  std::vector<const Term*> captures_;
};

}  // namespace

const Term* translate(Terms& terms, const Syntax& syntax, Bound bound) {
  if (!syntax.has_back_reference) return Translator(terms, syntax).search(bound);
  const std::vector<FiniteGroup> groups = finite_groups(syntax);
  std::vector<const Term*> pins(syntax.groups);
  std::vector<const Term*> cases;
  for (size_t combination = 0;; ++combination) {
    size_t digits = combination;
    for (const auto& [group, values] : groups) {
      pins[group] = literal(terms, values[digits % values.size()]);
      digits /= values.size();
    }
    if (digits > 0) return terms.any_of(cases);
    cases.push_back(Translator(terms, syntax, pins).search(bound));
  }
}

const Term* translate_pinned(Terms& terms, const Syntax& syntax, Items pins) {
  return Translator(terms, syntax, pins).search(Bound::Upper);
}

const Term* translate_capture(Terms& terms, const Syntax& syntax, uint32_t group) {
  return Translator(terms, syntax).capture(group);
}

const Term* literal(Terms& terms, std::string_view text) {
  const Term* chain = terms.empty();
  for (size_t at = text.size(); at > 0;) {
    const char32_t point = step(text, at, true);
    chain = terms.concat(terms.chars(terms.alphabet().make(Range{point, point})), chain);
  }
  return chain;
}

}  // namespace jsw::regex
