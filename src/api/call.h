// One call of a SQL function: its prepared schemas, and the questions about them whose answers the
// cache remembers. All functions ask through here, so they share their verdicts and documents.
#pragma once

#include <memory>

#include "api/cache.h"
#include "api/prepared.h"
#include "api/table.h"
#include "questions/decide.h"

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
  Call(const JswRequest& request, JswSite& site, Cache& cache);

  const JswRequest& request() const { return request_; }
  const schema::Schema& schema(int index = 0) const { return site_.schemas[index]->schema(); }

  bool exists(Wanted wanted);
  // One cell: such a document, or null if there is none.
  std::shared_ptr<const Table> document(Wanted wanted);

  // The table that fill(Table&) makes from the call's schemas and nothing else.
  template <class Fill>
  std::shared_ptr<const Table> table(Topic topic, Fill fill) {
    return remembered<Table>(key(topic, Wanted::Both), fill);
  }

 private:
  struct Decision;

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

  const JswRequest& request_;
  const JswSite& site_;
  Cache& cache_;
};

}  // namespace jsw::api
