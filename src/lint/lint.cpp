#include "lint/lint.h"

#include <map>

#include "base/budget.h"
#include "json/text.h"
#include "lint/inspection.h"

namespace jsw::lint {
namespace {

// More findings of one habit than this make one row.
constexpr size_t kMostRowsOfHabit = 3;

// What the reader could not read, and a root that asserts nothing.
void find_unread(Inspection& inspection) {
  const schema::Schema& schema = inspection.schema;
  const auto report = [&](std::string_view kind, const Error& error, std::string habit = {}) {
    poll();
    inspection.reports.push_back({nullptr, finding_of(kind, error), std::move(habit)});
  };
  for (const Error& error : schema.unresolved())
    report("unresolved_reference", error, error.message);
  for (const Error& error : schema.broken()) report("invalid_schema", error);
  for (const Warning& warning : schema.warnings()) {
    if (warning.kind == Warning::Kind::IdleRoot) report("idle_root", warning.report);
  }
}

// In the order of their paths. A dynamic reference gives a subschema several meanings, and a
// finding must hold for each of them.
std::vector<Report*> common_reports(Inspection& inspection) {
  tsl::robin_map<const void*, size_t, MixHash> meanings;
  for (const schema::Node* node : inspection.own_nodes) {
    poll();
    ++meanings[node->source];
  }
  struct AtPlace {
    std::vector<const schema::Node*> nodes;
    std::vector<Report*> reports;  // those of the first
  };
  std::map<std::pair<std::string, std::string_view>, AtPlace> by_place;
  for (Report& report : inspection.reports) {
    poll();
    AtPlace& at = by_place[{report.finding.schema_path, report.finding.kind}];
    if (report.node == nullptr && !at.nodes.empty()) continue;
    if (at.nodes.empty() || at.nodes.back() != report.node) at.nodes.push_back(report.node);
    if (report.node == at.nodes[0]) at.reports.push_back(&report);
  }
  std::vector<Report*> reports;
  for (const auto& [place, at] : by_place) {
    poll();
    if (at.nodes[0] != nullptr && at.nodes.size() < meanings[at.nodes[0]->source]) continue;
    reports.insert(reports.end(), at.reports.begin(), at.reports.end());
  }
  return reports;
}

std::vector<Finding> with_habits_merged(std::span<Report* const> reports) {
  std::map<std::string_view, std::vector<const Report*>> habits;
  for (const Report* report : reports) {
    poll();
    if (!report->habit.empty()) habits[report->habit].push_back(report);
  }
  std::vector<Finding> findings;
  for (Report* report : reports) {
    poll();
    const std::vector<const Report*>& alike = habits[report->habit];
    if (alike.size() > kMostRowsOfHabit) {
      if (report != alike[0]) continue;
      report->finding.message += " (likewise at " + json::quoted(alike[1]->finding.schema_path) +
                                 " and " + std::to_string(alike.size() - 2) + " more places)";
    }
    findings.push_back(std::move(report->finding));
  }
  return findings;
}

}  // namespace

std::vector<Finding> lint(json::Value document, const schema::Options& options, Arena& arena,
                          Warnings* warnings) {
  const schema::Schema whole(document, options, schema::Reach::Everything);
  Inspection inspection(whole);
  for (const auto check :
       {find_unsatisfiable, find_dead_types, find_dead_properties, find_dead_branches,
        find_dead_enum_values, find_overlaps, find_invalid_samples, find_ignored_keywords,
        find_inapplicable_keywords, find_misplaced_members, find_misspelt_names,
        find_broken_discriminators, find_unread}) {
    inspection.solver.renew();
    check(inspection);
    if (inspection.solver.has_run_out() || inspection.solver.work_left() == 0) {
      inspection.cut_short("a check took too much work",
                           "Lint the larger definitions one by one, from schema_components.");
    }
  }
  std::vector<Finding> findings = with_habits_merged(common_reports(inspection));
  for (Finding& finding : findings) {
    if (finding.example) finding.example = json::deep_copy(*finding.example, arena);
  }
  if (warnings != nullptr && inspection.warning) warnings->push_back(*inspection.warning);
  return findings;
}

}  // namespace jsw::lint
