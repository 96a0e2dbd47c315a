// A pair is compared with formats asserted and without. What shows only the first way has the
// impact "format".
#include "documents/comparing/schemas.h"

#include <set>

#include "documents/reading/problem.h"
#include "schema/graph.h"
#include "schema/validation/validator.h"

namespace jsw::documents {
namespace {

using Basis = diff::Difference::Basis;

Impact impact_of(Basis basis) {
  switch (basis) {
    case Basis::Declared:
      return Impact::Breaking;
    case Basis::Undeclared:
      return Impact::Undeclared;
    case Basis::Undecided:
      break;
  }
  return Impact::Unknown;
}

}  // namespace

const schema::Node& SchemaComparer::node(int side, Entry entry, bool formats) {
  if (const schema::Node* node = versions_.at(side)->node_of(entry, formats)) return *node;
  Error error = versions_.at(side)->problem_of(entry, formats);
  error.argument = side;
  throw std::move(error);
}

bool SchemaComparer::reaches_format(int side, Entry entry) {
  const schema::Schema& schema = versions_.at(side)->prepared(entry.flow, false);
  std::vector<bool>& reaches = reaches_format_[&schema];
  if (reaches.empty()) {
    const auto nodes = schema.nodes();
    std::vector<const schema::Node*> with_format;
    for (const schema::Node* one : nodes) {
      poll();
      if (one->has_hints && one->source->find("format") != nullptr) with_format.push_back(one);
    }
    reaches = with_format.empty() ? std::vector<bool>(nodes.size())
                                  : schema::Parents(nodes).reaching(std::move(with_format));
  }
  return reaches[node(side, entry, false).id];
}

diff::Differ& SchemaComparer::differ(Flow flow, bool formats) {
  const schema::Schema& old_schema = versions_[0]->prepared(flow, formats);
  const schema::Schema& new_schema = versions_[1]->prepared(flow, formats);
  std::unique_ptr<diff::Differ>& differ = differs_[{&old_schema, &new_schema}];
  if (differ != nullptr) return *differ;
  std::vector<diff::Pair> pairs;
  for (const schema::Node* entry : old_schema.entries()) pairs.push_back({entry, nullptr});
  for (const schema::Node* entry : new_schema.entries()) pairs.push_back({nullptr, entry});
  differ = std::make_unique<diff::Differ>(old_schema, new_schema, pairs, arena_);
  return *differ;
}

std::vector<diff::Difference> SchemaComparer::differences(int from, Entry sent, Entry received,
                                                          bool formats, diff::Wanted wanted) {
  wanted.tells_declared = from == sender_of(sent.flow);  // the other way, all is safe
  const diff::Pair pair{&node(0, from == 0 ? sent : received, formats),
                        &node(1, from == 0 ? received : sent, formats)};
  return differ(sent.flow, formats)
      .rows(pair, from == 0 ? diff::Change::Narrowed : diff::Change::Widened, warnings_, wanted);
}

std::vector<Change> SchemaComparer::classify(int from, Entry sent, Entry received) {
  std::vector<Change> changes;
  const auto add = [&](diff::Difference& row, Impact impact) {
    changes.push_back(
        {.impact = impact,
         .instance_path = std::move(row.instance_path),
         .schema_path = versions_.at(1 - from)->as_written(std::move(row.schema_path)),
         .message = std::move(row.message),
         .example = row.example});
  };
  std::set<std::pair<std::string, std::string>> plain;
  std::vector<diff::Difference> rows = differences(from, sent, received, false);
  const bool has_formats = reaches_format(from, sent) || reaches_format(1 - from, received);
  for (diff::Difference& row : rows) {
    if (has_formats) plain.emplace(row.schema_path, row.message);
    if (!has_formats || !asserts_formats_) add(row, impact_of(row.basis));
  }
  if (!has_formats) return changes;
  // A row may be worded differently in the two runs, so its example decides.
  const auto needs_formats = [&](const diff::Difference& row) {
    if (plain.contains({row.schema_path, row.message})) return false;
    if (plain.empty() || row.schema_path.ends_with("/format")) return true;
    bool is_accepted = false;
    std::optional<Error> undecided;
    note_problem(undecided, [&] {
      is_accepted = row.example && validates(versions_.at(1 - from)->prepared(sent.flow, false),
                                             node(1 - from, received, false), *row.example);
    });
    return is_accepted;
  };
  const auto is_listed = [&](std::string_view path, std::string_view message) {
    const auto next = plain.lower_bound({std::string(path), std::string(message)});
    return !asserts_formats_ && next != plain.end() && next->first == path &&
           next->second.starts_with(message);
  };
  for (diff::Difference& row : differences(from, sent, received, true, {.is_known = is_listed})) {
    if (needs_formats(row) && (!asserts_formats_ || row.basis == Basis::Declared)) {
      add(row, Impact::Format);
    } else if (asserts_formats_) {
      add(row, impact_of(row.basis));
    }
  }
  return changes;
}

const std::vector<Change>& SchemaComparer::failures(int from, Entry sent, Entry received) {
  const auto [known, is_new] = failures_.try_emplace({from, sent.flow, sent.index, received.index});
  std::vector<Change>& changes = known->second;
  if (!is_new) return changes;
  std::optional<Error> problem;
  note_problem(problem, [&] { changes = classify(from, sent, received); });
  if (problem) changes = {unknown(problem->argument.value_or(1), *problem)};
  return changes;
}

Change SchemaComparer::unknown(int side, const Error& error) const {
  return {.impact = Impact::Unknown,
          .schema_path = versions_.at(side)->as_written(error.pointer.value_or("")),
          .message = std::string("cannot be compared: in the ") + (side == 0 ? "old" : "new") +
                     " document, " + error.message};
}

std::optional<json::Value> SchemaComparer::example(std::initializer_list<Demand> demands,
                                                   bool formats) {
  std::vector<diff::Demand> on_nodes;
  for (const Demand& demand : demands) {
    on_nodes.push_back({demand.side, &node(demand.side, demand.schema, formats), demand.is_valid});
  }
  return differ(demands.begin()->schema.flow, formats).example(on_nodes);
}

std::optional<json::Value> SchemaComparer::example(std::initializer_list<Demand> demands) {
  return example(demands, asserts_formats_);
}

std::optional<json::Value> SchemaComparer::any_example(int side, Entry schema, bool formats) {
  formats = formats || asserts_formats_;
  const auto [known, is_new] = examples_.try_emplace({side, schema.flow, schema.index, formats});
  std::optional<json::Value>& value = known->second;
  std::optional<Error> problem;
  if (is_new) note_problem(problem, [&] { value = example({{side, schema}}, formats); });
  return value;
}

}  // namespace jsw::documents
