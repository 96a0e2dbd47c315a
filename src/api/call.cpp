#include "api/call.h"

#include <utility>

#include "base/error.h"

namespace jsw::api {

struct Call::Decision : Entry {
  using Entry::Entry;
  size_t bytes() const override { return sizeof *this + arena.bytes(); }

  Arena arena;
  questions::Verdict verdict;
};

Call::Call(const JswRequest& request, JswSite& site, Cache& cache)
    : request_(request), site_(site), cache_(cache) {
  prepare(request, site, cache);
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
                                   .valid_under_second = wanted == Wanted::Both});
  } catch (Error& error) {
    if (error.argument && first == 1) error.argument = 1 - *error.argument;
    throw;
  }
}

std::shared_ptr<const Call::Decision> Call::decision(Wanted wanted) {
  const Topic topic = wanted == Wanted::Both ? Topic::Overlap : Topic::Verdict;
  return remembered<Decision>(key(topic, wanted), [&](Decision& decision) {
    decision.verdict = ask(wanted, [&](const questions::Question& question) {
      return questions::decide(question, decision.arena);
    });
  });
}

bool Call::exists(Wanted wanted) { return decision(wanted)->verdict.populated; }

std::shared_ptr<const Table> Call::document(Wanted wanted) {
  return remembered<Table>(key(Topic::Document, wanted), [&](Table& table) {
    const auto decided = decision(wanted);
    if (!decided->verdict.populated) return table.add_null();
    Arena arena;
    table.add_jsonb(ask(wanted, [&](const questions::Question& question) {
      return questions::document_for(question, decided->verdict, arena);
    }));
  });
}

}  // namespace jsw::api
