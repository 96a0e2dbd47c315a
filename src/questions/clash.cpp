#include "questions/clash.h"

#include <tsl/robin_set.h>

#include "algebra/cycles.h"
#include "base/budget.h"
#include "base/limits.h"
#include "json/text.h"
#include "schema/wording.h"

namespace jsw::questions {
namespace {

using schema::Node;

using KeySet = tsl::robin_set<uint64_t, MixHash>;

constexpr size_t kMostListed = 100;
constexpr BoundedSolver::Allowance kForOneSchema{.each = limits::kClashSteps,
                                                 .total = limits::kBoundedWork};

}  // namespace

class Clashes::Search {
 public:
  Search(Clashes& clashes, const RelaxedTerm& goal) : clashes_(clashes), goal_(goal) {}

  std::optional<Clash> run(const Selection& among) {
    if (!gather(among)) return {};
    // Of two clashes, the one that does not need the branches of a oneOf to overlap is plainer.
    std::stable_partition(candidates_.begin(), candidates_.end(),
                          [](const Assertion& each) { return each.keyword->kind != Kind::OneOf; });
    clash_.assertions = needed(candidates_, true);
    return std::move(clash_);
  }

 private:
  // Whether the goal is empty with everything in. Notes what that proof reached.
  bool gather(const Selection& among) {
    KeySet seen;
    const auto keeps = [&](const Assertion& assertion) {
      if (!among.keeps(assertion)) return false;
      if (seen.insert(assertion.key()).second) candidates_.push_back(assertion);
      return true;
    };
    Relaxation relaxation(clashes_.context_, clashes_.on_cycle_, {among.enters, keeps});
    if (!clashes_.solver_.is_empty(goal_(relaxation))) return false;
    for (const Node* node : relaxation.entered()) parents_[node];
    for (const Node* node : relaxation.entered()) {
      schema::for_each_child(*node, [&](const schema::Keyword&, const Node& child) {
        poll();
        if (parents_.contains(&child)) parents_[&child].push_back(node);
      });
    }
    return true;
  }

  // The suspects that the goal needs, beside those kept, in order to be empty.
  std::vector<Assertion> needed(std::span<const Assertion> suspects, bool kept_more) {
    if (suspects.empty() || (kept_more && is_empty())) return {};
    if (suspects.size() == 1 || clashes_.solver_.work_left() == 0) {
      clash_.is_minimal = clash_.is_minimal && suspects.size() == 1;
      return {suspects.begin(), suspects.end()};
    }
    const auto first = suspects.first(suspects.size() / 2);
    const std::vector<Assertion> later = needed_beside(first, suspects.subspan(first.size()));
    std::vector<Assertion> all = needed_beside(later, first);
    all.insert(all.end(), later.begin(), later.end());
    return all;
  }

  std::vector<Assertion> needed_beside(std::span<const Assertion> more,
                                       std::span<const Assertion> suspects) {
    kept_.insert(kept_.end(), more.begin(), more.end());
    std::vector<Assertion> result = needed(suspects, !more.empty());
    kept_.resize(kept_.size() - more.size());
    return result;
  }

  // Enters only the subschemas that lead to something kept.
  bool is_empty() {
    KeySet kept;
    std::vector<const Node*> pending;
    for (const Assertion& assertion : kept_) {
      poll();
      kept.insert(assertion.key());
      pending.push_back(assertion.node);
    }
    KeySet leading;
    while (!pending.empty()) {
      poll();
      const Node* node = pending.back();
      pending.pop_back();
      if (!leading.insert(node->id).second) continue;
      const std::vector<const Node*>& parents = parents_.at(node);
      pending.insert(pending.end(), parents.begin(), parents.end());
    }
    clashes_.solver_.spend(kept.size() + leading.size());
    Relaxation relaxation(clashes_.context_, clashes_.on_cycle_,
                          {[&](const Node& node) { return leading.contains(node.id); },
                           [&](const Assertion& each) { return kept.contains(each.key()); }});
    const BoundedSolver::Answer answer = clashes_.solver_.ask(goal_(relaxation));
    if (answer == BoundedSolver::Answer::Unknown) clash_.is_minimal = false;
    return answer == BoundedSolver::Answer::Empty;
  }

  Clashes& clashes_;
  const RelaxedTerm& goal_;
  std::vector<Assertion> candidates_;
  tsl::robin_map<const Node*, std::vector<const Node*>, MixHash> parents_;
  std::vector<Assertion> kept_;
  Clash clash_;
};

Clashes::Clashes(const schema::Schema& schema, Context& context, BoundedSolver& solver)
    : context_(context), solver_(solver), on_cycle_(algebra::nodes_on_cycles(schema)) {}

std::optional<Clash> Clashes::find(const RelaxedTerm& goal, const Selection& among) {
  return Search(*this, goal).run(among);
}

std::string Clash::listing() const {
  std::vector<std::string> pointers;
  for (const Assertion& assertion : assertions) {
    poll();
    // Those that are only counted need no text. The copies of a subschema share a pointer.
    if (pointers.size() >= kMostListed) {
      pointers.emplace_back();
    } else if (auto pointer = json::quoted(assertion.pointer());
               std::ranges::count(pointers, pointer) == 0) {
      pointers.push_back(std::move(pointer));
    }
  }
  return schema::listed(pointers, "and", kMostListed);
}

std::string Clash::explanation() const {
  if (assertions.size() == 1) return listing() + " rejects every value";
  return (is_minimal ? "these keywords clash: " : "some of these keywords clash: ") + listing();
}

std::string explain_emptiness(const schema::Schema& schema) {
  if (schema.root().find(Kind::Never) != nullptr) return "the schema is false";
  algebra::Translation translation(schema, nullptr, algebra::Pace::OnDemand);
  Context context(translation);
  BoundedSolver solver(translation.terms(), kForOneSchema);
  const auto always = [](const auto&) { return true; };
  const auto root = [&](Relaxation& relaxation) { return relaxation.term(schema.root()); };
  const std::optional<Clash> clash = Clashes(schema, context, solver).find(root, {always, always});
  return clash ? clash->explanation() : "the keywords that clash are too hard to single out";
}

}  // namespace jsw::questions
