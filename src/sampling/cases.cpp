#include "sampling/cases.h"

#include "base/limits.h"
#include "base/stack.h"

namespace jsw::sampling {
namespace {

using algebra::Node;
using algebra::Op;
using witness::Witness;

constexpr size_t kMostArmsAvoided = 512;
constexpr int kMostTriesToAvoid = 16;

bool is_absence(const algebra::Terms& terms, Formula formula) {
  const Node& node = terms[formula];
  return node.op == Op::Property && !formula.negated() && node.args[0] == kFalse;
}

// Whether the formula asks for a member that breaks a subschema.
bool is_invalid_member(const algebra::Terms& terms, Formula formula) {
  const Node& node = terms[formula];
  return formula.negated() &&
         (node.op == Op::Members || (node.op == Op::Property && node.args[0] != kFalse));
}

}  // namespace

// Turns a target into atoms, taking in each disjunction the arm that its witness meets.
struct Cases::Flattening {
  const Target& target;
  Case result;
  tsl::robin_set<uint32_t> asserted;
  bool plans = true;
};

std::optional<Case> Cases::next() {
  while (!targets_.empty() && targets_tried_++ < limits::kSampledCases) {
    Target target = std::move(targets_.front());
    targets_.pop_front();
    std::optional<Witness> witness = solve(target);
    if (!witness) continue;
    if (target.disjunction) avoid_other_arms(target, *witness);

    Flattening flat{target, {.witness = *witness}};
    for (size_t at = target.chosen.size(); at-- > 0;) flatten(target.chosen[at], flat);
    flat.plans = false;
    for (const Formula formula : target.avoided) flatten(formula, flat);
    return std::move(flat.result);
  }
  return {};
}

std::optional<Witness> Cases::solve(const Target& target) {
  const Formula all =
      terms_.conjoin({terms_.conjoin(target.chosen), terms_.conjoin(target.avoided)});
  return solver_.solve(terms_.only(target.type, all));
}

// Tries to falsify all the other arms at once, and then half of them at a time.
void Cases::avoid_other_arms(Target& target, Witness& witness) {
  if (terms_[*target.disjunction].args.size() > kMostArmsAvoided) return;
  // Every listed value is worth showing, whichever other arms it meets.
  if (terms_[target.chosen.back()].op == Op::In && !target.chosen.back().negated()) return;
  std::vector<Formula> preferred;
  for (const Formula arm : arms_of(*target.disjunction)) {
    const Formula complement = arm == target.chosen.back() ? kFalse : without_invalid_members(!arm);
    if (complement != kFalse) preferred.push_back(complement);
  }
  std::deque<std::span<const Formula>> batches;
  if (!preferred.empty()) batches.emplace_back(preferred);
  for (int tries = 0; !batches.empty() && tries < kMostTriesToAvoid; ++tries) {
    const auto batch = batches.front();
    batches.pop_front();
    target.avoided.push_back(terms_.conjoin(batch));
    if (const auto better = solve(target)) {
      witness = *better;
      continue;
    }
    target.avoided.pop_back();
    if (batch.size() == 1) continue;
    batches.push_back(batch.first(batch.size() / 2));
    batches.push_back(batch.subspan(batch.size() / 2));
  }
}

// Drops the arms that need an invalid member: rows should avoid a branch by other means.
Formula Cases::without_invalid_members(Formula formula) {
  if (terms_[formula].op != Op::And) return is_invalid_member(terms_, formula) ? kFalse : formula;
  if (stack_is_low()) return on_spare_stack([&] { return without_invalid_members(formula); });
  if (const auto known = without_invalid_members_.find(formula.bits());
      known != without_invalid_members_.end()) {
    return known->second;
  }
  const auto conjuncts = terms_[formula].args;
  std::vector<Formula> parts =
      formula.negated() ? arms_of(formula) : std::vector(conjuncts.begin(), conjuncts.end());
  poll(std::ssize(parts));
  for (Formula& part : parts) part = without_invalid_members(part);
  const Formula result = formula.negated() ? terms_.disjoin(parts) : terms_.conjoin(parts);
  without_invalid_members_.emplace(formula.bits(), result);
  return result;
}

// "The member is absent, or it is there and fails S" counts as one arm: "if there, it fails S".
std::vector<Formula> Cases::arms_of(Formula disjunction) {
  const Node& node = terms_[disjunction];
  if (node.op == Op::OneOf) {
    if (!disjunction.negated()) return {node.args.begin(), node.args.end()};
    const Formula some = terms_.disjoin(node.args);
    return {some, !some};
  }
  std::vector<Formula> arms;
  poll(std::ssize(node.args));
  for (const Formula conjunct : node.args) arms.push_back(!conjunct);
  const auto broken = std::ranges::find_if(arms, [&](Formula f) { return f.negated(); });
  if (arms.size() != 2 || broken == arms.end() || terms_[*broken].op != Op::Property) return arms;
  const Node& property = terms_[*broken];
  if (std::ranges::find(arms, !terms_.required(property.key)) == arms.end()) return arms;
  return {terms_.property(property.key, !property.args[0])};
}

void Cases::flatten(Formula formula, Flattening& flat) {
  if (stack_is_low()) return on_spare_stack([&] { return flatten(formula, flat); });
  poll();
  if (formula == kTrue || !flat.asserted.insert(formula.bits()).second) return;
  const Node& node = terms_[formula];
  if (node.op == Op::And && !formula.negated()) {
    for (const Formula conjunct : node.args) flatten(conjunct, flat);
  } else if (node.op == Op::And || node.op == Op::OneOf) {
    flatten_disjunction(formula, flat);
  } else {
    flat.result.atoms.push_back(formula);
  }
}

void Cases::flatten_disjunction(Formula disjunction, Flattening& flat) {
  const json::Value value = flat.result.witness.value;
  const auto holds = [&](Formula arm) {
    return solver_.evaluator().holds(terms_.when(value.type(), arm), value) == Truth::Yes;
  };
  const std::vector<Formula> arms = arms_of(disjunction);
  if (arms.size() == 1) return flatten(arms[0], flat);
  if (flat.plans) plan_arms(disjunction, flat);
  const bool planned = std::exchange(flat.plans, false);
  if (terms_[disjunction].op == Op::OneOf) {
    for (const Formula arm : terms_[disjunction].args) flatten(arm.negated_if(!holds(arm)), flat);
  } else {
    // An arm that is asserted already costs nothing. An absence costs an optional member.
    const auto cost = [&](Formula arm) {
      if (flat.asserted.contains(arm.bits())) return 0;
      return !holds(arm) ? 3 : (is_absence(terms_, arm) ? 2 : 1);
    };
    flatten(std::ranges::min(arms, {}, cost), flat);
  }
  flat.plans = planned;
}

void Cases::plan_arms(Formula disjunction, Flattening& flat) {
  if (!planned_.insert(disjunction.bits()).second) return;
  flat.result.is_covered = true;
  std::vector<Formula> arms = arms_of(disjunction);
  random_.shuffle(arms);
  for (const Formula arm : arms) {
    if (targets_.size() >= limits::kSampledCases) return;
    Target target = flat.target;
    target.chosen.push_back(arm);
    target.disjunction.reset();
    if (terms_[disjunction].op == Op::And) target.disjunction = disjunction;
    targets_.push_back(std::move(target));
  }
}

}  // namespace jsw::sampling
