#include "lint/lint.h"

#include <map>

#include "base/budget.h"
#include "lint/inspection.h"

namespace jsw::lint {
namespace {

// A dynamic reference gives a subschema several meanings. A finding must hold for each of them.
std::vector<Finding> common_findings(Inspection& inspection) {
  tsl::robin_map<const void*, size_t, MixHash> meanings;
  for (const schema::Node* node : inspection.own_nodes) {
    poll();
    ++meanings[node->source];
  }
  struct AtPlace {
    std::vector<const schema::Node*> nodes;
    std::vector<Finding*> findings;  // those of the first
  };
  std::map<std::pair<std::string, std::string_view>, AtPlace> by_place;
  for (auto& [node, finding] : inspection.findings) {
    poll();
    AtPlace& at_place = by_place[{finding.schema_path, finding.kind}];
    if (at_place.nodes.empty() || at_place.nodes.back() != node) at_place.nodes.push_back(node);
    if (node == at_place.nodes[0]) at_place.findings.push_back(&finding);
  }
  std::vector<Finding> findings;
  for (const auto& [place, at_place] : by_place) {
    poll();
    if (at_place.nodes.size() < meanings[at_place.nodes[0]->source]) continue;
    for (Finding* finding : at_place.findings) findings.push_back(std::move(*finding));
  }
  return findings;
}

}  // namespace

std::vector<Finding> lint(const schema::Schema& schema, Arena& arena) {
  const schema::Schema whole(schema.document(), schema.options(), schema::Reach::Definitions);
  Inspection inspection(whole);
  for (const auto check :
       {find_unsatisfiable, find_dead_types, find_dead_properties, find_dead_branches,
        find_dead_enum_values, find_overlaps, find_invalid_samples, find_ignored_keywords}) {
    inspection.solver.renew();
    check(inspection);
  }
  std::vector<Finding> findings = common_findings(inspection);
  for (Finding& finding : findings) {
    if (finding.example) finding.example = json::deep_copy(*finding.example, arena);
  }
  return findings;
}

}  // namespace jsw::lint
