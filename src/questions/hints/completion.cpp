#include "questions/hints/completion.h"

#include <set>

#include "base/limits.h"
#include "base/stack.h"
#include "questions/hints/annotations.h"
#include "questions/hints/hints.h"
#include "questions/hints/residuals.h"

namespace jsw::questions {
namespace {

using schema::Node;
using schema::NodeList;

NodeList with_all_branches(schema::NodeSpan seeds) {
  return schema::with_in_place(seeds, [](const Node&) { return true; });
}

size_t count_properties(const Node& branch) {
  size_t count = 0;
  for (const Node* node : with_all_branches(std::array{&branch})) {
    if (const Keyword* properties = node->find(Kind::Properties)) count += properties->edges.size();
  }
  return count;
}

}  // namespace

// One walk over a document.
class Completer::Pass {
 public:
  Pass(Completer& completer, Arena& arena)
      : completer_(completer),
        arena_(arena),
        evaluator_(completer.terms_),
        validator_(completer.schema_) {}

  // `goal` is called only for a value that may change.
  Value visit(const std::function<Term()>& goal, const NodeList& seeds, Value value, bool is_free) {
    if (stack_is_low()) return on_spare_stack([&] { return visit(goal, seeds, value, is_free); });
    poll();
    const bool is_container = value.is(Type::Array) || value.is(Type::Object);
    if (seeds.empty() || (!is_free && !is_container) || has_overflowed()) return value;
    Declared& declared = completer_.declared_by(seeds);
    const bool has_parts = declared.has_members || declared.items > 0;
    if (!has_parts && !value.is(Type::Null)) return value;
    poll(std::ssize(path_) / 16);
    const int recursion =
        recursion_ + (std::ranges::find(path_, declared.key) != path_.end() ? 1 : 0);
    if (has_parts &&
        (recursion >= limits::kOptionalRecursion || path_.size() >= completer_.most_depth_))
      return value;

    const Term own = goal();
    if (is_free) {
      const auto [entry, is_new] = declared.richest.try_emplace(own);
      if (is_new) entry->second = completer_.richest(own, seeds, declared);
      value = entry->second.value_or(value);
      added_ += schema::part_count(value);
    }
    if (!value.is(Type::Array) && !value.is(Type::Object)) return value;
    const int outer = std::exchange(recursion_, recursion);
    path_.push_back(declared.key);
    depth_ = std::max(depth_, path_.size());
    value = visit_parts(own, seeds, value, is_free);
    path_.pop_back();
    recursion_ = outer;
    return value;
  }

  bool has_overflowed() const { return added_ > limits::kOptionalValues; }
  size_t depth() const { return depth_; }

 private:
  Value visit_parts(Term goal, const NodeList& seeds, Value given, bool is_free) {
    Value value = given;
    NodeList nodes = applying_to(value, seeds, validator_);
    // A new member can bring in a dependent schema, which declares more.
    while (const std::optional<Value> larger = with_new_members(goal, nodes, value)) {
      value = *larger;
      nodes = applying_to(value, seeds, validator_);
    }
    Residuals residuals(completer_.terms_, evaluator_, goal, value, arena_);
    for (size_t at = 0; at < schema::part_count(value); ++at) {
      const bool is_item = value.is(Type::Array);
      const std::string_view name = is_item ? "" : value.members()[at].name;
      bool may_change = false;
      const Value part =
          visit([&] { return may_change = true, residuals.of_part(at); },
                is_item ? schema::item_schemas(nodes, at) : schema::member_schemas(nodes, name),
                schema::part_at(value, at), is_free || (!is_item && given.find(name) == nullptr));
      if (may_change) residuals.replace(at, part);
    }
    return residuals.container();
  }

  std::optional<Value> with_new_members(Term goal, const NodeList& nodes, Value object) {
    if (!object.is(Type::Object)) return {};
    const std::vector<Term> wishes = completer_.absent_members(nodes, object);
    if (wishes.empty()) return {};
    Term residual = Residuals(completer_.terms_, evaluator_, goal, object, arena_).of_new_members();
    completer_.require_most(residual, wishes);
    const std::optional<witness::Witness> more = completer_.solver_.solve(residual);
    if (!more) return {};
    std::vector<json::Member> members(more->value.members().begin(), more->value.members().end());
    members.insert(members.end(), object.members().begin(), object.members().end());
    const Value larger = Value::of_members(arena_.copy(members));
    const size_t growth = larger.members().size() - object.members().size();
    if (growth == 0 || evaluator_.holds(goal, larger) != Truth::Yes) return {};
    added_ += growth;
    return larger;
  }

  Completer& completer_;
  Arena& arena_;
  witness::Evaluator evaluator_;
  schema::Evaluator validator_;
  std::vector<uint64_t> path_;  // the Declared::key of each container around the value
  int recursion_ = 0;
  size_t depth_ = 0;
  size_t added_ = 0;
};

Completer::Completer(const schema::Schema& schema, algebra::Translation& translation,
                     Warnings* warnings)
    : schema_(schema),
      translation_(translation),
      terms_(translation.terms()),
      solver_(terms_),
      warnings_(warnings) {}

Value Completer::run(Term goal, Value value, bool is_free, Arena& arena) {
  for (;;) {
    Pass pass(*this, arena);
    const Value completed = pass.visit([&] { return goal; }, {&schema_.root()}, value, is_free);
    const bool is_too_large = pass.has_overflowed() && pass.depth() > 1;
    if ((is_too_large || solver_.has_given_up()) && warnings_ != nullptr) {
      std::exchange(warnings_, nullptr)
          ->push_back(
              {Warning::Kind::CutShort, Error(Fault::TooLarge,
                                              "some optional members were left out, since there "
                                              "are too many or they are too hard to find",
                                              "Ask about a part of the schema.")});
    }
    if (!is_too_large) return completed;
    most_depth_ = pass.depth() - 1 - pass.depth() / 4;
  }
}

Completer::Declared& Completer::declared_by(const NodeList& seeds) {
  std::vector<uint32_t> ids(seeds.size());
  std::ranges::transform(seeds, ids.begin(), &Node::id);
  const auto [entry, is_new] = declared_.try_emplace(std::move(ids));
  Declared& declared = entry->second;
  if (!is_new) return declared;
  for (const Node* node : with_all_branches(seeds)) {
    const Keyword* prefix = node->find(Kind::PrefixItems);
    const size_t items =
        (prefix != nullptr ? prefix->edges.size() : 0) + (node->has(Kind::Items) ? 1 : 0);
    declared.items = std::max(declared.items, items);
    const bool has_members = node->has(Kind::Properties) || node->has(Kind::PatternProperties) ||
                             node->has(Kind::AdditionalProperties);
    declared.has_members = declared.has_members || has_members;
    if (items > 0 || has_members) declared.key += mix(0, node->id);
  }
  return declared;
}

// An object with the most members, or else an array with items to show theirs, or else not null.
std::optional<Value> Completer::richest(Term goal, const NodeList& seeds,
                                        const Declared& declared) {
  if (declared.has_members && require(goal, terms_.only(Type::Object))) {
    take_branches(goal, seeds);
  } else if (declared.items > 0 && require(goal, terms_.only(Type::Array))) {
    std::vector<Term> lengths(declared.items);
    for (int64_t count = 0; Term & length : lengths) {
      length = terms_.only(Type::Array,
                           terms_.min_size(algebra::Op::MinItems, json::Number::of(++count)));
    }
    require_most(goal, lengths);
  } else if (goal == algebra::kTrue || !require(goal, !terms_.only(Type::Null))) {
    return {};
  }
  const std::optional<witness::Witness> witness = solver_.solve(goal);
  return witness ? std::optional(witness->value) : std::nullopt;
}

// Requires the members that always apply, and then each branch that declares any, the largest
// first.
void Completer::take_branches(Term& goal, const NodeList& seeds) {
  struct Branch {
    size_t properties;
    const Node* node;
    Term condition;
  };
  const auto term = [&](const Node* node) { return translation_.term(0, *node); };
  std::set<uint32_t> seen;
  std::vector<NodeList> taken{seeds};
  for (size_t next = 0; next < taken.size();) {
    NodeList nodes = schema::with_in_place(taken[next++]);
    std::erase_if(nodes, [&](const Node* node) { return !seen.insert(node->id).second; });
    require_most(goal, absent_members(nodes, Value()));
    std::vector<Branch> branches;
    for (const Node* node : nodes) {
      for (const Keyword& keyword : node->keywords) {
        if (keyword.kind == Kind::Then || keyword.kind == Kind::Else) {
          branches.push_back(
              {count_properties(*keyword.schema), keyword.schema,
               term(node->find(Kind::If)->schema).negated_if(keyword.kind == Kind::Else)});
        }
        if (keyword.kind != Kind::AnyOf && keyword.kind != Kind::OneOf) continue;
        for (const schema::Edge& edge : keyword.edges) {
          branches.push_back({count_properties(*edge.schema), edge.schema, term(edge.schema)});
        }
      }
    }
    std::ranges::stable_sort(branches, std::greater(), &Branch::properties);
    for (const Branch& branch : branches) {
      if (branch.properties > 0 && require(goal, branch.condition)) taken.push_back({branch.node});
    }
  }
}

// For each name that the nodes declare and the object lacks, the objects that have it.
std::vector<Term> Completer::absent_members(schema::NodeSpan nodes, Value object) {
  std::vector<Term> wishes;
  for (const Node* node : nodes) {
    const Keyword* properties = node->find(Kind::Properties);
    if (properties == nullptr) continue;
    for (const schema::Edge& edge : properties->edges) {
      poll();
      if (object.find(edge.name) != nullptr) continue;
      wishes.push_back(terms_.only(Type::Object, terms_.required(terms_.name(edge.name))));
    }
  }
  return wishes;
}

bool Completer::require(Term& goal, Term wish) {
  const Term both = terms_.all_of(std::array{goal, wish});
  if (!solver_.solve(both)) return false;
  goal = both;
  return true;
}

// Bisection, so the recursion is as deep as the logarithm of the number of wishes.
void Completer::require_most(Term& goal, std::span<const Term> wishes) {
  if (wishes.empty() || require(goal, terms_.all_of(wishes)) || wishes.size() == 1) return;
  require_most(goal, wishes.first(wishes.size() / 2));
  require_most(goal, wishes.subspan(wishes.size() / 2));
}

Value with_optional_members(const schema::Schema& schema, algebra::Translation& translation,
                            std::span<const Term> goal, Value witness,
                            const std::function<bool(Value)>& still_good, Warnings* warnings) {
  algebra::Terms& terms = translation.terms();
  const Value fullest =
      Completer(schema, translation, warnings).fullest(terms.all_of(goal), witness, terms.arena());
  return is_certainly(still_good, fullest) ? fullest : witness;
}

}  // namespace jsw::questions
