#include "regex/automata/derivatives.h"

#include <algorithm>

#include "base/error.h"
#include "base/stack.h"

namespace jsw::regex {
namespace {

constexpr size_t kUsualEdges = 8;

}  // namespace

const Term* Derivatives::start(const Term* suffix) {
  if (!suffix->looks_back) return suffix;
  std::vector<const Term*> pairs;
  tsl::robin_set<const Term*, MixHash> seen;
  for (std::vector<const Term*> pending{suffix}; !pending.empty();) {
    poll();
    const Term* term = pending.back();
    pending.pop_back();
    if (term == nullptr || !term->looks_back || !seen.insert(term).second) continue;
    if (term->kind == Kind::Behind) pairs.insert(pairs.end(), {term, term->left});
    pending.insert(pending.end(), {term->left, term->right});
    pending.insert(pending.end(), term->items.begin(), term->items.end());
  }
  return terms_.state(suffix, terms_.context(pairs));
}

const Term* Derivatives::when_behind(const Term* behind, const Term* context) {
  for (size_t i = 0; i < context->items.size(); i += 2) {
    poll();
    if (context->items[i] == behind) return when_marked(context->items[i + 1], context);
  }
  throw Error(Fault::Internal, "a lookbehind is missing from its context");
}

// A tracker is the derivative of a lookbehind by the string so far. Its parts that have no Mark
// are lookaheads that are still to come true.
const Term* Derivatives::when_marked(const Term* tracker, const Term* context) {
  if (stack_is_low()) return on_spare_stack([&] { return when_marked(tracker, context); });
  if (!tracker->marked) return tracker;
  if (tracker->items.empty()) return when_empty(tracker, context);
  std::vector<const Term*> conditions;
  for (const Term* item : tracker->items) conditions.push_back(when_marked(item, context));
  return tracker->kind == Kind::Or ? terms_.any_of(conditions) : terms_.all_of(conditions);
}

const Term* Derivatives::when_empty(const Term* infix, const Term* context) {
  if (infix->nullable || infix->kind == Kind::Mark) return terms_.anything();
  if (infix->lengths.min > 0) return terms_.nothing();
  if (stack_is_low()) return on_spare_stack([&] { return when_empty(infix, context); });
  poll();
  if (infix->kind == Kind::Ahead) return infix->left;
  if (infix->kind == Kind::Behind) return when_behind(infix, context);
  if (infix->kind == Kind::Repeat) return when_empty(infix->left, context);
  if (infix->kind == Kind::Concat) {
    const Term* first = when_empty(infix->left, context);
    return first == terms_.nothing() ? first
                                     : terms_.both(first, when_empty(infix->right, context));
  }
  const Term* condition = terms_.nothing();
  for (const Term* item : infix->items)
    condition = terms_.either(condition, when_empty(item, context));
  return condition;
}

bool Derivatives::accepts(const Term* term, const Term* context) {
  if (term->nullable) return true;
  if (term->lengths.min > 0) return false;
  if (stack_is_low()) return on_spare_stack([&] { return accepts(term, context); });
  poll();
  const auto holds = [&](const Term* part) { return accepts(part, context); };
  switch (term->kind) {
    case Kind::Concat:
      return holds(term->left) && holds(term->right);
    case Kind::Or:
      return std::ranges::any_of(term->items, holds);
    case Kind::And:
      return std::ranges::all_of(term->items, holds);
    case Kind::Not:
      return !holds(term->left);
    case Kind::Behind:
      return holds(when_behind(term, context));
    case Kind::State:
      return accepts(term->left, term->right);
    default:
      JSW_ASSERT(term->kind == Kind::Repeat || term->kind == Kind::Ahead);
      return holds(term->left);
  }
}

const Term* Derivatives::follow(Edges edges, char32_t point) const {
  for (const Edge& edge : edges) {
    poll();
    if (terms_.alphabet().contains(edge.chars, point)) return edge.target;
  }
  return terms_.nothing();
}

Edges Derivatives::edges(const Term* term, const Term* context) {
  if (term->edges != nullptr) return *term->edges;
  if (stack_is_low()) return on_spare_stack([&] { return edges(term, context); });
  if (!term->looks_back || term->kind == Kind::Context) {
    term->edges = terms_.arena().make(derive(term, nullptr));
    return *term->edges;
  }
  const TermPair key(term, context);
  const auto& table = in_context_.table_for(key);
  if (const auto found = table.find(key); found != table.end()) return found->second;
  const Edges derived = derive(term, context);
  in_context_.table_for(key).emplace(key, derived);
  return derived;
}

// Joins edges with the same target, sorts them and stores them.
Edges Derivatives::keep(Transitions& edges) {
  Alphabet& alphabet = terms_.alphabet();
  std::erase_if(edges, [&](const Edge& edge) { return edge.target == terms_.nothing(); });
  std::ranges::sort(edges, {}, [](const Edge& edge) { return edge.target->hash; });
  size_t kept = 0;
  for (const Edge& edge : edges) {
    poll();
    if (kept > 0 && edges[kept - 1].target == edge.target) {
      edges[kept - 1].chars = alphabet.unite(edges[kept - 1].chars, edge.chars);
    } else {
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
  for (Edge& edge : edges) edge.best = alphabet.best(edge.chars);
  std::ranges::sort(edges, {}, &Edge::best);
  return terms_.arena().copy(edges);
}

// Splits the alphabet into minterms: blocks of characters that no transition tells apart.
template <class Target>
Edges Derivatives::by_minterms(const Transitions& transitions, Target target_of) {
  Alphabet& alphabet = terms_.alphabet();
  Transitions blocks;
  blocks.reserve(kUsualEdges);
  blocks.push_back({~CharClass(), nullptr});
  for (const Edge& transition : transitions) {
    const size_t count = blocks.size();
    poll(static_cast<int64_t>(count));
    for (size_t i = 0; i < count; ++i) {
      const CharClass inside = alphabet.intersect(blocks[i].chars, transition.chars);
      if (inside.empty() || inside == blocks[i].chars) continue;
      blocks[i].chars = alphabet.intersect(blocks[i].chars, ~transition.chars);
      blocks.push_back({inside, nullptr});
    }
  }
  for (Edge& block : blocks) block.target = target_of(alphabet.member(block.chars));
  return keep(blocks);
}

// Each block leads to a combination of the targets of the transitions that take it.
template <class Combine>
Edges Derivatives::combine(const Transitions& transitions, Combine combined) {
  std::vector<const Term*> targets;
  targets.reserve(transitions.size());
  return by_minterms(transitions, [&](char32_t point) {
    poll(static_cast<int64_t>(transitions.size()));
    targets.clear();
    for (const Edge& transition : transitions) {
      if (terms_.alphabet().contains(transition.chars, point)) targets.push_back(transition.target);
    }
    return combined(targets);
  });
}

Derivatives::Transitions Derivatives::transitions_of(Items terms, const Term* context) {
  Transitions transitions;
  transitions.reserve(kUsualEdges);
  for (const Term* term : terms) {
    const Edges more = edges(term, context);
    poll(static_cast<int64_t>(more.size()) + 1);
    transitions.insert(transitions.end(), more.begin(), more.end());
  }
  return transitions;
}

// Adds the transitions in which the infix itself takes the next character, and `then` follows the
// infix. The guard is what the assertions passed so far demand of the string from here on.
void Derivatives::consume(const Term* infix, const Term* then, const Term* guard,
                          const Term* context, Transitions& transitions) {
  if (guard == terms_.nothing() || infix->lengths.max == 0) return;
  if (stack_is_low())
    return on_spare_stack([&] { consume(infix, then, guard, context, transitions); });
  poll();
  const auto past = [&](const Term* skipped) {
    return terms_.both(guard, when_empty(skipped, context));
  };
  if (infix->kind == Kind::Chars && guard == terms_.anything()) {
    transitions.push_back({infix->chars, then});
  } else if (infix->kind == Kind::Chars) {
    for (const Edge& edge : edges(guard, context)) {
      const CharClass chars = terms_.alphabet().intersect(infix->chars, edge.chars);
      if (!chars.empty()) transitions.push_back({chars, terms_.both(edge.target, then)});
    }
  } else if (infix->kind == Kind::Concat) {
    consume(infix->left, terms_.concat(infix->right, then), guard, context, transitions);
    consume(infix->right, then, past(infix->left), context, transitions);
  } else if (infix->kind == Kind::Repeat) {
    const Term* body = infix->left;
    const auto rounds_left = [&](uint64_t min) {
      return terms_.concat(terms_.repeat(body, min, infix->max - (infix->max == kNoLimit ? 0 : 1)),
                           then);
    };
    consume(body, rounds_left(std::max<uint64_t>(infix->min, 1) - 1), guard, context, transitions);
    // Where the body can match nothing, empty rounds may use up the least count first.
    if (infix->min > 1 && body->lengths.min == 0)
      consume(body, rounds_left(0), past(body), context, transitions);
  } else {
    JSW_ASSERT(infix->kind == Kind::Or || infix->kind == Kind::Mark);
    for (const Term* item : infix->items) consume(item, then, guard, context, transitions);
  }
}

Edges Derivatives::derive_context(const Term* context) {
  std::vector<const Term*> trackers;
  for (size_t i = 1; i < context->items.size(); i += 2) trackers.push_back(context->items[i]);
  std::vector<const Term*> pairs(context->items.begin(), context->items.end());
  return by_minterms(transitions_of(trackers, context), [&](char32_t point) {
    for (size_t i = 0; i < trackers.size(); ++i) {
      pairs[2 * i + 1] = follow(edges(trackers[i], context), point);
    }
    return terms_.context(pairs);
  });
}

Edges Derivatives::derive_state(const Term* state) {
  Transitions product;
  for (const Edge& edge : edges(state->left, state->right)) {
    for (const Edge& past : edges(state->right)) {
      poll();
      const CharClass chars = terms_.alphabet().intersect(edge.chars, past.chars);
      if (!chars.empty()) product.push_back({chars, terms_.state(edge.target, past.target)});
    }
  }
  return keep(product);
}

Edges Derivatives::derive(const Term* term, const Term* context) {
  const auto united = [&](Items targets) { return terms_.any_of(targets); };
  switch (term->kind) {
    case Kind::Or:
      return combine(transitions_of(term->items, context), united);
    case Kind::And:
      return combine(transitions_of(term->items, context), [&](Items targets) {
        return targets.size() == term->items.size() ? terms_.all_of(targets) : terms_.nothing();
      });
    case Kind::Not:
      return combine(transitions_of({&term->left, 1}, context), [&](Items targets) {
        return targets.empty() ? terms_.anything() : terms_.negate(targets[0]);
      });
    case Kind::Context:
      return derive_context(term);
    case Kind::State:
      return derive_state(term);
    default:
      Transitions transitions;
      transitions.reserve(kUsualEdges);
      consume(term, terms_.empty(), terms_.anything(), context, transitions);
      return transitions.size() <= 1 ? keep(transitions) : combine(transitions, united);
  }
}

}  // namespace jsw::regex
