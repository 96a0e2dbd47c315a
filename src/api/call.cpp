#include "api/call.h"

#include <algorithm>
#include <utility>

#include "base/error.h"

namespace jsw::api {
namespace {

// A summary costs about as much as one or two questions.
constexpr uint32_t kPairsWorthASummary = 8;

// The solver refuses some questions that summaries settle. Whether those are at hand depends on the
// cache, and an answer must not, so they are made now.
questions::Verdict decide_or_settle(const questions::Question& question, Arena& arena) {
  try {
    return questions::decide(question, arena);
  } catch (const Error& error) {
    if (!error.is_refusal()) throw;
    if (question.second == nullptr) throw;
    const questions::Summary first(*question.first);
    const questions::Summary second(*question.second);
    std::optional<questions::Verdict> verdict = first.settle(question, &second, arena);
    if (!verdict) throw;
    if (verdict->candidate) verdict->candidate = json::deep_copy(*verdict->candidate, arena);
    return *verdict;
  }
}

}  // namespace

struct Call::KeptSummary : Entry {
  KeptSummary(const Key& key, const schema::Schema& schema) : Entry(key), summary(schema) {}
  size_t bytes() const override { return sizeof *this + summary.bytes(); }

  questions::Summary summary;
};

struct Call::Decision : Entry {
  using Entry::Entry;
  size_t bytes() const override { return sizeof *this + arena.bytes(); }

  Arena arena;
  questions::Verdict verdict;
};

void Call::prepare(ReadAs read_as) {
  api::prepare(request_, read_as, site_, cache_);
  if (read_as == ReadAs::Document) return;
  for (int index = 0; index < 2 && site_.schemas[index] != nullptr; ++index) {
    if (const Warnings& own = schema(index).warnings(); !own.empty()) warn(own, index);
  }
}

void Call::warn(const Warnings& warnings, std::optional<int> argument) {
  const std::optional<bool> strict = options().strict;
  for (const Warning& warning : warnings) {
    const bool is_known = (request_.given_warnings >> static_cast<int>(warning.kind) & 1) != 0 ||
                          std::ranges::count(warnings_, warning.kind, &Warning::kind) > 0;
    if (!strict.value_or(!is_known)) continue;
    Warning own = warning;
    if (argument) own.report.argument = argument;
    if (strict) {
      own.report.fault = Fault::Invalid;
      throw std::move(own.report);
    }
    warnings_.push_back(std::move(own));
  }
}

Key Call::key(Topic topic, Wanted wanted) const {
  const auto& [first, second] = site_.schemas;
  Key key{topic, first->serial(), second ? second->serial() : 0};
  if (wanted == Wanted::OnlySecond) std::swap(key.first, key.second);
  return key;
}

// Calls ask(question). An error's argument counts the question's schemas; this makes it the call's.
template <class Ask>
auto Call::ask(Wanted wanted, Ask ask) const {
  const int first = wanted == Wanted::OnlySecond ? 1 : 0;
  try {
    return ask(questions::Question{.first = &schema(first),
                                   .second = wanted == Wanted::Valid ? nullptr : &schema(1 - first),
                                   .valid_under_second = wanted == Wanted::Both,
                                   .is_produced = wanted != Wanted::Both});
  } catch (Error& error) {
    if (error.argument && first == 1) error.argument = 1 - *error.argument;
    throw;
  }
}

std::shared_ptr<const Call::Decision> Call::decision(Wanted wanted) {
  const Topic topic = wanted == Wanted::Both ? Topic::Overlap : Topic::Verdict;
  return remembered<Decision>(key(topic, wanted), [&](Decision& decision) {
    decision.verdict = ask(wanted, [&](const questions::Question& question) {
      return decide_or_settle(question, decision.arena);
    });
    if (wanted == Wanted::Valid) return;
    for (const auto& schema : site_.schemas) ++schema->pairs_solved;
  });
}

// Null unless the schema has been in many pairs.
const questions::Summary* Call::summary(int index) {
  PreparedSchema& schema = *site_.schemas[index];
  const Key key{Topic::Summary, schema.serial()};
  auto kept = cache_.find<KeptSummary>(key);
  if (kept == nullptr) {
    if (schema.pairs_solved < kPairsWorthASummary || !cache_.is_on()) return nullptr;
    schema.pairs_solved = 0;  // if the cache has no room for it, it is not made for every pair
    kept = std::make_shared<KeptSummary>(key, schema.schema());
  }
  // Nothing is evicted before the call ends.
  return cache_.keep(kept) ? &kept->summary : nullptr;
}

std::optional<questions::Verdict> Call::settled_by_summaries(Wanted wanted, Arena& arena) {
  if (wanted == Wanted::Valid) return {};
  const int first = wanted == Wanted::OnlySecond ? 1 : 0;
  const questions::Summary* of_first = summary(first);
  if (of_first == nullptr) return {};
  return ask(wanted, [&](const questions::Question& question) {
    return of_first->settle(question, summary(1 - first), arena);
  });
}

// Only the verdict is taken from summaries, since their document is not the solver's.
bool Call::exists(Wanted wanted) {
  Arena arena;
  if (const auto verdict = settled_by_summaries(wanted, arena)) return verdict->populated;
  return decision(wanted)->verdict.populated;
}

std::shared_ptr<const Table> Call::document(Wanted wanted) {
  auto document = remembered<Table>(key(Topic::Document, wanted), [&](Table& table) {
    const auto decided = decision(wanted);
    if (!decided->verdict.populated) return table.add_null();
    Arena arena;
    table.add_jsonb(ask(wanted, [&](const questions::Question& question) {
      return questions::document_for(question, decided->verdict, arena, table.warnings());
    }));
  });
  warn(document->warnings());
  return document;
}

}  // namespace jsw::api
