#include "lint/inspection.h"

#include "base/budget.h"
#include "base/limits.h"
#include "json/pointer.h"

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

void Inspection::cut_short(const std::string& reason, std::string hint,
                           std::optional<std::string> pointer) {
  if (warning) return;
  warning = {Warning::Kind::CutShort,
             Error(Fault::Invalid, "some findings may be missing: " + reason, std::move(hint))};
  warning->report.pointer = std::move(pointer);
}

Finding finding_of(std::string_view kind, const Error& error) {
  return {kind, error.pointer.value_or(""),
          error.message + (error.hint.empty() ? "" : ". " + error.hint)};
}

std::string pointer_to_member(const schema::Node& node, std::string_view name) {
  std::string pointer = schema::Schema::pointer(node);
  json::append_token(pointer, name);
  return pointer;
}

std::span<const json::Member> members_of(const schema::Node& node) {
  poll();
  return node.source->is(json::Type::Object) ? node.source->members()
                                             : std::span<const json::Member>();
}

bool ignores_siblings(const schema::Node& node) {
  return schema::Schema::dialect(node).has(schema::Trait::IgnoresRefSiblings) &&
         node.source->find("$ref") != nullptr;
}

}  // namespace jsw::lint
