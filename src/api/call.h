// One call of a SQL function: its prepared arguments, its warnings, and the questions whose answers
// the cache remembers. All functions ask through here, so they share their verdicts and documents.
#pragma once

#include <memory>

#include "api/cache.h"
#include "api/prepared.h"
#include "api/site.h"
#include "api/table.h"
#include "questions/summary.h"

namespace jsw::api {

// A kind of document, in terms of the call's schemas.
enum class Wanted : uint8_t {
  Valid,       // under the only schema
  OnlyFirst,   // valid under the first and not under the second
  OnlySecond,  // the other way round
  Both,
};

class Call {
 public:
  Call(const JswRequest& request, JswSite& site, Cache& cache)
      : request_(request), site_(site), cache_(cache) {}

  // Comes before all but request() and warnings().
  void prepare(ReadAs read_as);

  const JswRequest& request() const { return request_; }
  JswSite& site() const { return site_; }
  const schema::Options& options() const { return options_of(site_.options.get()); }
  json::Value argument(int index = 0) const { return site_.schemas[index]->value(); }
  const schema::Schema& schema(int index = 0) const { return site_.schemas[index]->schema(); }

  // Keeps the first of each kind. Under the option `strict` it raises the first, or keeps none.
  void warn(const Warnings& warnings, std::optional<int> argument = {});
  const Warnings& warnings() const { return warnings_; }

  bool exists(Wanted wanted);
  // One cell: such a document, or null if there is none.
  std::shared_ptr<const Table> document(Wanted wanted);

  // The table that fill(Table&) makes from the call's schemas and nothing else.
  template <class Fill>
  std::shared_ptr<const Table> table(Topic topic, Fill fill) {
    auto table = remembered<Table>(key(topic, Wanted::Both), fill);
    warn(table->warnings());
    return table;
  }

 private:
  struct Decision;
  struct KeptSummary;

  template <class T, class Fill>
  std::shared_ptr<const T> remembered(const Key& key, Fill fill) {
    auto entry = cache_.find<T>(key);
    if (entry == nullptr) {
      entry = std::make_shared<T>(key);
      fill(*entry);
    }
    cache_.keep(entry);
    return entry;
  }

  Key key(Topic topic, Wanted wanted) const;
  template <class Ask>
  auto ask(Wanted wanted, Ask ask) const;
  std::shared_ptr<const Decision> decision(Wanted wanted);
  const questions::Summary* summary(int index);
  std::optional<questions::Verdict> settled_by_summaries(Wanted wanted, Arena& arena);

  const JswRequest& request_;
  JswSite& site_;
  Cache& cache_;
  Warnings warnings_;
};

}  // namespace jsw::api
