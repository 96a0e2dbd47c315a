// What the checks of one run share. One mistake should give one finding, so a subschema that has
// been reported is masked: later checks read it as `true`. Checks for root causes run first.
#pragma once

#include <set>
#include <vector>

#include "lint/lint.h"
#include "lint/uses.h"
#include "questions/clash.h"

namespace jsw::lint {

struct Inspection {
  explicit Inspection(const schema::Schema& schema);

  struct Facts {
    bool is_empty = false;        // proved
    bool is_plain_false = false;  // `false` or {"not": {}}, or a reference to one: empty on purpose
    bool is_masked = false;       // reported, and so not the cause of another finding
    bool holds_masked = false;    // it or a subschema of it is masked
    bool has_no_object = false;   // and that has been reported
  };
  Facts& facts(const schema::Node& node) { return all_facts[node.id]; }

  // A clash that makes the goal empty without masked subschemas and intended assertions.
  std::optional<questions::Clash> own_cause(
      const questions::Clashes::RelaxedTerm& goal,
      const std::function<bool(const questions::Assertion&)>& is_intended = {});
  void report(const schema::Node& node, Finding finding) {
    findings.emplace_back(&node, std::move(finding));
  }

  const schema::Schema& schema;
  algebra::Translation translation;
  algebra::Terms& terms;
  questions::Context context;
  questions::BoundedSolver solver;
  questions::Clashes clashes;
  Uses uses;
  std::vector<const schema::Node*> own_nodes;  // those in the document, bottom up
  std::vector<Facts> all_facts;
  std::set<std::vector<uint64_t>> causes;  // of the dead parts so far, as sorted Assertion::key
  std::vector<std::pair<const schema::Node*, Finding>> findings;
};

void find_unsatisfiable(Inspection& inspection);
void find_dead_types(Inspection& inspection);
void find_dead_properties(Inspection& inspection);
void find_dead_branches(Inspection& inspection);
void find_dead_enum_values(Inspection& inspection);
void find_overlaps(Inspection& inspection);
// For one subschema with a `oneOf`. False if there is no finding.
bool report_overlaps(Inspection& inspection, const schema::Node& node);
void find_invalid_samples(Inspection& inspection);
void find_ignored_keywords(Inspection& inspection);

}  // namespace jsw::lint
