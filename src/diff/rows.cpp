#include "diff/rows.h"

#include "diff/lifting.h"
#include "schema/validation/errors.h"

namespace jsw::diff {
namespace {

using Basis = Difference::Basis;

// A solver that answers many goals knows only the last rule or pattern that it could not evaluate,
// which may be that of another row. So none is named.
std::string undecided_because(const Error& doubt) {
  const bool is_opaque = doubt.fault == Fault::Unsupported && doubt.argument;
  return " (undecided: " +
         (is_opaque ? "it depends on a rule or a pattern that cannot be evaluated"
                    : doubt.message) +
         ')';
}

// The accepting subschema, which an example must meet, and the rejecting one, which it must fail.
std::array<Demand, 2> demands_of(Pair pair, Change change) {
  if (change == Change::Narrowed) return {{{0, pair.old_node}, {1, pair.new_node, false}}};
  return {{{1, pair.new_node}, {0, pair.old_node, false}}};
}

Difference general_row(Pair pair, Change change, std::string_view rejects) {
  const bool is_narrowed = change == Change::Narrowed;
  const schema::Node* node = is_narrowed ? pair.new_node : pair.old_node;
  return {.change = change,
          .schema_path = schema::Schema::pointer(*node),
          .message =
              std::string(is_narrowed ? "the new schema " : "the old schema ")
                  .append(rejects)
                  .append(is_narrowed ? " what the old one accepts" : " what the new one accepts"),
          .node = node};
}

class RowFinder {
 public:
  RowFinder(Versions& versions, Pair pair, Change change, const Request& request)
      : versions_(versions),
        request_(request),
        pair_(pair),
        change_(change),
        demands_(demands_of(pair, change)) {}

  // Adds the rows that show only under this reading. Returns why the direction is undecided.
  std::optional<Error> add_rows(Members members, Warnings* warnings) {
    const Term whole = versions_.goal_of(demands_, members);
    Verdict verdict = versions_.decide(whole);
    if (verdict.exists == Truth::No) return {};
    const auto& [accepting, rejecting] = demands_;
    if (!routes_)
      routes_.emplace(versions_.walk(rejecting.side).root(*accepting.node, *rejecting.node));
    const Term outline = versions_.outline(accepting.side, *accepting.node, members);
    size_t order = 0;
    for (const Site* site : routes_->sites) {
      for (const Candidate& candidate : site->candidates)
        add_row(candidate, ++order, members, outline);
      if (site->is_cut_short) warn_of(*site, warnings);
    }
    const auto bears_out = [&](const auto& row) {
      return row.second.exists == Truth::Yes || verdict.exists == Truth::Unknown;
    };
    if (!has_passed_over_ && std::ranges::none_of(found_, bears_out))
      add_general_row(whole, verdict, members);
    return std::move(verdict.doubt);
  }

  std::vector<Difference> take_rows() {
    std::map<size_t, Difference*> in_order;
    for (auto& [identity, found] : found_) in_order.emplace(found.order, &found.row);
    std::vector<Difference> rows;
    rows.reserve(in_order.size());
    for (const auto& [order, row] : in_order) rows.push_back(std::move(*row));
    return rows;
  }

 private:
  struct Found {
    size_t order;
    Members members;
    Truth exists;
    Difference row;
  };
  struct Attempt {
    Lifting lifting;
    Term goal;
    Term stand_in;
    Verdict verdict;
  };

  Attempt attempt(const Candidate& candidate, Term outline, Lifting::Way way) {
    Lifting lifting(versions_, *routes_, candidate, way);
    const Term goal = versions_.translation.terms().all_of(std::array{lifting.goal(), outline});
    const Term stand_in = lifting.is_wide() ? versions_.wide.stand_in(goal) : goal;
    return {std::move(lifting), goal, stand_in, versions_.decide(stand_in)};
  }

  // The first that is certain, or else the first that is undecided.
  std::optional<Attempt> best_attempt(const Candidate& candidate, Term outline) {
    std::optional<Attempt> best;
    for (const Lifting::Way way : routes_->ways_to(*candidate.link.parent)) {
      Attempt next = attempt(candidate, outline, way);
      if (next.verdict.exists == Truth::Yes) return next;
      if (next.verdict.exists == Truth::Unknown && !best) best.emplace(std::move(next));
    }
    return best;
  }

  void add_row(const Candidate& candidate, size_t order, Members members, Term outline) {
    poll();
    if (request_.is_known && request_.is_known(candidate.schema_path, candidate.message)) {
      has_passed_over_ = true;
      return;
    }
    const auto known = found_.find(candidate.identity);
    const bool is_known = known != found_.end();
    if (is_known && (known->second.exists == Truth::Yes || known->second.members != members))
      return;
    const std::optional<Attempt> best = best_attempt(candidate, outline);
    if (!best || (is_known && best->verdict.exists != Truth::Yes)) return;

    Difference row{.change = change_,
                   .basis = basis_of(best->verdict, members),
                   .schema_path = candidate.schema_path,
                   .example = example_of(best->verdict, best->goal, best->stand_in),
                   .node = candidate.node};
    const Lifting::Location location = best->lifting.locate(row.example);
    row.instance_path = location.instance_path;
    row.message = candidate.message;
    if (candidate.is_on_open_object && request_.advises && members == Members::Any) {
      row.message += R"(; the option {"members": "declared"} disregards undeclared properties)";
    }
    row.message += location.suffix;
    if (best->verdict.doubt) row.message += undecided_because(*best->verdict.doubt);
    found_.insert_or_assign(candidate.identity, Found{order, members, best->verdict.exists, row});
  }

  void add_general_row(Term whole, const Verdict& verdict, Members members) {
    Difference row = verdict.doubt ? undecided_row(pair_, change_, *verdict.doubt)
                                   : general_row(pair_, change_, "rejects");
    row.basis = basis_of(verdict, members);
    row.example = example_of(verdict, whole, whole);
    if (row.example) {
      const Demand& rejecting = demands_[1];
      schema::Violation cause =
          schema::errors(*versions_.schemas.at(rejecting.side), *rejecting.node, *row.example, 1)
              .at(0);
      row.instance_path = std::move(cause.instance_path);
      row.schema_path = std::move(cause.schema_path);
      row.message += ": " + cause.message;
    }
    const bool is_first = members == Members::Declared;
    found_.emplace(is_first ? "declared" : "any",
                   Found{SIZE_MAX - (is_first ? 1 : 0), members, verdict.exists, std::move(row)});
  }

  // What needs an undeclared member is Undeclared even if it is undecided.
  Basis basis_of(const Verdict& verdict, Members members) const {
    if (verdict.doubt && members == request_.readings[0]) return Basis::Undecided;
    return members == Members::Declared ? Basis::Declared : Basis::Undeclared;
  }

  std::optional<json::Value> example_of(const Verdict& verdict, Term goal, Term stand_in) {
    std::optional<json::Value> example;
    if (!verdict.doubt) refusal_of([&] { example = versions_.example(demands_, goal, stand_in); });
    return example;
  }

  void warn_of(const Site& site, Warnings* warnings) const {
    const auto is_cut_short = [](const Warning& w) { return w.kind == Warning::Kind::CutShort; };
    if (warnings == nullptr || std::ranges::any_of(*warnings, is_cut_short)) return;
    Error report(Fault::Invalid, "some changes are not listed one by one",
                 "Shared definitions are reached in too many different ways. A row that says "
                 "\"this subschema changed\" stands for all the changes below it.");
    report.pointer = schema::Schema::pointer(*site.rejecting[0]);
    report.argument = site.side;
    warnings->push_back({Warning::Kind::CutShort, std::move(report)});
  }

  Versions& versions_;
  const Request& request_;
  Pair pair_;
  Change change_;
  std::array<Demand, 2> demands_;
  std::optional<Routes> routes_;
  std::map<std::string_view, Found> found_;  // by identity
  bool has_passed_over_ = false;             // a change that the caller knows
};

}  // namespace

Rows find_rows(Versions& versions, Pair pair, Change change, const Request& request,
               Warnings* warnings) {
  algebra::Translation& translation = versions.translation;
  if (translation.term(0, *pair.old_node) == translation.term(1, *pair.new_node)) return {};
  RowFinder finder(versions, pair, change, request);
  Rows found;
  for (const Members members : request.readings) found.doubt = finder.add_rows(members, warnings);
  found.rows = finder.take_rows();
  return found;
}

Difference undecided_row(Pair pair, Change change, const Error& doubt) {
  Difference row = general_row(pair, change, "may reject");
  row.basis = Basis::Undecided;
  row.message += undecided_because(doubt);
  return row;
}

}  // namespace jsw::diff
