// Each direction is first decided as a whole, exactly as inclusion is. Only then are the schemas
// walked, and each candidate that some document shows becomes a row. If none does, the
// counterexample itself makes one.
#include "diff/diff.h"

#include <set>

#include "base/error.h"
#include "diff/lifting.h"
#include "diff/walk.h"
#include "questions/confirm.h"
#include "questions/document_finder.h"
#include "questions/hints/hints.h"
#include "schema/validation/errors.h"

namespace jsw::diff {
namespace {

using algebra::Term;
using json::Value;
using Change = Difference::Change;

class Differ {
 public:
  Differ(const schema::Schema& old_schema, const schema::Schema& new_schema, Arena& arena)
      : schemas_{&old_schema, &new_schema},
        translation_(old_schema, &new_schema, algebra::Pace::AtOnce),
        documents_(translation_.terms(), &old_schema, &new_schema),
        arena_(arena) {}

  void add_rows(Change change, std::vector<Difference>& rows) {
    const int side = change == Change::Narrowed ? 1 : 0;
    const questions::Question question{schemas_.at(1 - side), schemas_.at(side)};
    const std::array whole{translation_.root(1 - side), !translation_.root(side)};
    if (!documents_.exists(whole)) return;

    const Walk walk(translation_, documents_.solver(), *question.first, *question.second, side);
    std::set<std::string_view> reported;
    for (const Site& site : walk.sites()) {
      for (const Candidate& candidate : site.candidates) {
        if (reported.contains(candidate.identity)) continue;
        const auto lifting = Lifting::find(documents_.solver(), walk.sites().front(), candidate);
        if (!lifting || !certainly_exists(lifting->goal())) continue;
        reported.insert(candidate.identity);
        const std::optional<Value> example = example_of(question, lifting->goal());
        rows.push_back({change, lifting->instance_path(example), candidate.schema_path,
                        candidate.message, example});
      }
    }
    if (reported.empty()) {
      rows.push_back(general_row(change, question, translation_.terms().all_of(whole)));
    }
  }

 private:
  // A change that only a back-reference could confirm gets no row of its own.
  bool certainly_exists(Term goal) {
    try {
      return documents_.exists({&goal, 1});
    } catch (const Error& error) {
      if (error.fault != Fault::Unsupported && error.fault != Fault::TooLarge) throw;
      return false;
    }
  }

  std::optional<Value> storable(Term goal) {
    try {
      return documents_.storable({&goal, 1});
    } catch (const Error& error) {
      if (error.fault != Fault::Unsupported && error.fault != Fault::TooLarge) throw;
      return {};
    }
  }

  std::optional<Value> example_of(const questions::Question& question, Term goal) {
    const std::optional<Value> draft = storable(goal);
    if (!draft) return {};
    questions::confirm(question, *draft);
    const auto still_good = [&](Value document) {
      return documents_.solver().evaluator().holds(goal, document) == Truth::Yes &&
             questions::answers(question, document);
    };
    Arena& scratch = translation_.terms().arena();
    return json::deep_copy(questions::apply_hints(*question.first, *draft, still_good, scratch),
                           arena_);
  }

  Difference general_row(Change change, const questions::Question& question, Term goal) {
    const bool is_narrowed = change == Change::Narrowed;
    Difference row{.change = change,
                   .message = is_narrowed ? "the new schema rejects what the old one accepts"
                                          : "the old schema rejects what the new one accepts",
                   .example = example_of(question, goal)};
    if (!row.example) return row;
    schema::Violation cause = schema::errors(*question.second, *row.example).at(0);
    row.instance_path = std::move(cause.instance_path);
    row.schema_path = std::move(cause.schema_path);
    row.message += ": " + cause.message;
    return row;
  }

  std::array<const schema::Schema*, 2> schemas_;
  algebra::Translation translation_;
  questions::DocumentFinder documents_;
  Arena& arena_;
};

}  // namespace

std::vector<Difference> diff(const schema::Schema& old_schema, const schema::Schema& new_schema,
                             Arena& arena) {
  std::vector<Difference> rows;
  Differ differ(old_schema, new_schema, arena);
  differ.add_rows(Change::Narrowed, rows);
  differ.add_rows(Change::Widened, rows);
  return rows;
}

}  // namespace jsw::diff
