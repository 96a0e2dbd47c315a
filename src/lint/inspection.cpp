#include "lint/inspection.h"

#include "base/budget.h"
#include "base/limits.h"

namespace jsw::lint {
namespace {

constexpr questions::BoundedSolver::Allowance kForEachCheck{.each = limits::kLintSteps,
                                                            .total = limits::kBoundedWork};

}  // namespace

Inspection::Inspection(const schema::Schema& schema)
    : schema(schema),
      translation(schema, nullptr, algebra::Pace::AtOnce),
      terms(translation.terms()),
      context(translation),
      solver(terms, kForEachCheck),
      clashes(schema, context, solver),
      uses(schema),
      all_facts(schema.nodes().size()) {
  for (const schema::Node* node : uses.bottom_up()) {
    poll();
    if (schema::Schema::is_in_document(*node)) own_nodes.push_back(node);
  }
}

std::optional<questions::Clash> Inspection::own_cause(
    const questions::Clashes::RelaxedTerm& goal,
    const std::function<bool(const questions::Assertion&)>& is_intended) {
  const auto enters = [&](const schema::Node& node) { return !facts(node).is_masked; };
  const auto keeps = [&](const questions::Assertion& assertion) {
    // A relaxation keeps these whole, so they would bring a masked subschema back in.
    const schema::Keyword& keyword = *assertion.keyword;
    const bool is_whole = keyword.schema != nullptr && keyword.kind != schema::Kind::Ref &&
                          keyword.kind != schema::Kind::Contains;
    return !(is_whole && facts(*keyword.schema).holds_masked) &&
           !(is_intended && is_intended(assertion));
  };
  return clashes.find(goal, {enters, keeps});
}

}  // namespace jsw::lint
