// Subschemas that accept no value. One is reported only if it would still be empty with those
// below it repaired.
#include "base/budget.h"
#include "lint/inspection.h"
#include "schema/applicable.h"

namespace jsw::lint {
namespace {

using schema::Node;
using schema::Schema;

bool is_plain_false(Inspection& inspection, const Keyword& keyword) {
  const auto is_false = [&](const Node* node) { return inspection.facts(*node).is_plain_false; };
  switch (keyword.kind) {
    case Kind::Never:
      return true;
    case Kind::Not:
      return schema::behind_references(*keyword.schema).keywords.empty();
    case Kind::Ref:
      return is_false(keyword.schema);
    case Kind::AllOf:
      return std::ranges::any_of(keyword.edges, is_false, &schema::Edge::schema);
    case Kind::AnyOf:
    case Kind::OneOf:
      return !keyword.edges.empty() &&
             std::ranges::all_of(keyword.edges, is_false, &schema::Edge::schema);
    default:
      return false;
  }
}

void note_facts(Inspection& inspection) {
  // Around a cycle, a reference comes before its target, so a second pass is needed.
  for (int pass = 0; pass < 2; ++pass) {
    for (const Node* node : inspection.uses.bottom_up()) {
      poll();
      inspection.facts(*node).is_plain_false = std::ranges::any_of(
          node->keywords,
          [&](const Keyword& keyword) { return is_plain_false(inspection, keyword); });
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

// If overlapping branches are the cause, an `overlap` finding says more, since it has an example.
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
      facts.holds_masked = facts.holds_masked || inspection.facts(child).holds_masked;
    });
    if (facts.is_empty && !facts.is_plain_false && waits_for_target(inspection, *node, judged))
      continue;
    judged[node->id] = true;
    if (!facts.is_empty || facts.is_plain_false) continue;
    if (const auto clash =
            inspection.own_cause([&](questions::Relaxation& r) { return r.term(*node); })) {
      report_cause(inspection, *node, *clash);
    }
    facts.is_masked = facts.holds_masked = true;
  }
}

}  // namespace jsw::lint
