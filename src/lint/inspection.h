// What the checks of one run share. One mistake should give one finding, so a subschema that has
// been reported is masked: later checks read it as `true`. Checks for root causes run first.
#pragma once

#include <set>
#include <vector>

#include "lint/lint.h"
#include "lint/uses.h"
#include "questions/clash.h"

namespace jsw::lint {

struct Report {
  const schema::Node* node = nullptr;  // null if it is about the document as a whole
  Finding finding;
  // Equal for findings that one decision mends, such as a generator's way of writing. May be empty.
  std::string habit;
};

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
  void report(const schema::Node& node, Finding finding, std::string habit = {}) {
    reports.push_back({&node, std::move(finding), std::move(habit)});
  }
  // Notes that findings may be missing. Only the first reason is kept.
  void cut_short(const std::string& reason, std::string hint,
                 std::optional<std::string> pointer = {});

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
  std::vector<Report> reports;
  std::optional<Warning> warning;
};

Finding finding_of(std::string_view kind, const Error& error);
std::string pointer_to_member(const schema::Node& node, std::string_view name);
// As written; none for a boolean schema.
std::span<const json::Member> members_of(const schema::Node& node);
// Whether the subschema has a `$ref`, in a draft that reads nothing beside one.
bool ignores_siblings(const schema::Node& node);

// The checks in meaning/ ask the solver.
void find_unsatisfiable(Inspection& inspection);
void find_dead_types(Inspection& inspection);
void find_dead_properties(Inspection& inspection);
void find_dead_branches(Inspection& inspection);
void find_dead_enum_values(Inspection& inspection);
void find_overlaps(Inspection& inspection);
// For one subschema with a `oneOf`. False if there is no finding.
bool report_overlaps(Inspection& inspection, const schema::Node& node);

// Those in keywords/ read what was written.
void find_invalid_samples(Inspection& inspection);
void find_ignored_keywords(Inspection& inspection);
void find_inapplicable_keywords(Inspection& inspection);
void find_misplaced_members(Inspection& inspection);
void find_misspelt_names(Inspection& inspection);
void find_broken_discriminators(Inspection& inspection);

}  // namespace jsw::lint
