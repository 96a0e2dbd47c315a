// Subschemas that accept no value. One is reported only if it would still be empty with those
// below it repaired.
#include "base/budget.h"
#include "lint/inspection.h"

namespace jsw::lint {
namespace {

using schema::Keyword;
using schema::Kind;
using schema::Node;
using schema::Schema;

bool asserts_nothing(const Node* node) {
  while (node->keywords.size() == 1 && node->keywords[0].kind == Kind::Ref) {
    poll();
    node = node->keywords[0].schema;
  }
  return node->keywords.empty();
}

bool refuses(Inspection& inspection, const Keyword& keyword) {
  const auto is_refusal = [&](const Node* node) { return inspection.facts(*node).is_refusal; };
  switch (keyword.kind) {
    case Kind::Never:
      return true;
    case Kind::Not:
      return asserts_nothing(keyword.schema);
    case Kind::Ref:
      return is_refusal(keyword.schema);
    case Kind::AllOf:
      return std::ranges::any_of(keyword.edges, is_refusal, &schema::Edge::schema);
    case Kind::AnyOf:
    case Kind::OneOf:
      return !keyword.edges.empty() &&
             std::ranges::all_of(keyword.edges, is_refusal, &schema::Edge::schema);
    default:
      return false;
  }
}

void note_facts(Inspection& inspection) {
  // Around a cycle, a reference comes before its target, so refusals take a second look.
  for (int look = 0; look < 2; ++look) {
    for (const Node* node : inspection.uses.bottom_up()) {
      poll();
      inspection.facts(*node).is_refusal = std::ranges::any_of(
          node->keywords, [&](const Keyword& keyword) { return refuses(inspection, keyword); });
    }
  }
  const auto try_node = [&](const Node* node) {
    bool& is_empty = inspection.facts(*node).is_empty;
    is_empty = is_empty || inspection.solver.is_empty(inspection.context.term(*node));
  };
  try_node(&inspection.schema.root());  // first, while there is work to spare
  std::ranges::for_each(inspection.uses.bottom_up(), try_node);
}

// Around a cycle, the cause is better shown at the definition than at a reference to it.
bool waits_for_target(Inspection& inspection, const Node& node, const std::vector<bool>& judged) {
  bool waits = false;
  schema::for_each_child(node, [&](const Keyword& keyword, const Node& child) {
    waits = waits || (schema::applies_in_place(keyword.kind) && !judged[child.id] &&
                      Schema::is_in_document(child) && inspection.facts(child).is_empty);
  });
  return waits;
}

// Branches that overlap can leave nothing valid. The finding that shows such a value is the better.
void report_cause(Inspection& inspection, const Node& node, const questions::Clash& clash) {
  const auto is_own_one_of = [&](const questions::Assertion& assertion) {
    return assertion.node == &node && assertion.keyword->kind == Kind::OneOf;
  };
  if (std::ranges::any_of(clash.assertions, is_own_one_of) && report_overlaps(inspection, node))
    return;
  inspection.report(node, {"unsatisfiable", Schema::pointer(node),
                           "no value is valid here: " + clash.explanation()});
}

}  // namespace

void find_unsatisfiable(Inspection& inspection) {
  note_facts(inspection);
  inspection.solver.renew();
  std::vector<bool> judged(inspection.schema.nodes().size());
  for (const Node* node : inspection.own_nodes) {
    Inspection::Facts& facts = inspection.facts(*node);
    schema::for_each_child(*node, [&](const Keyword&, const Node& child) {
      poll();
      facts.holds_excused = facts.holds_excused || inspection.facts(child).holds_excused;
    });
    if (facts.is_empty && !facts.is_refusal && waits_for_target(inspection, *node, judged))
      continue;
    judged[node->id] = true;
    if (!facts.is_empty || facts.is_refusal) continue;
    if (const auto clash =
            inspection.own_cause([&](questions::Relaxation& r) { return r.term(*node); })) {
      report_cause(inspection, *node, *clash);
    }
    facts.is_excused = facts.holds_excused = true;
  }
}

}  // namespace jsw::lint
