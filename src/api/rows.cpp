#include "api/rows.h"

#include <utility>

#include "base/budget.h"
#include "base/error.h"

namespace jsw::api {

Rows::Rows(std::shared_ptr<const PreparedSchema> schema, int64_t count, int64_t seed)
    : schema_(std::move(schema)), rows_left_(count), seed_(seed) {
  if (count < 0) throw Error(Fault::Invalid, "count must not be negative");
}

std::shared_ptr<const Table> Rows::next() {
  auto row = std::make_shared<Table>();
  if (rows_left_ == 0) return row;
  --rows_left_;
  // To the user all the rows are one call, so what the earlier ones left counts against its limit.
  const MemoryCharge earlier(std::max<int64_t>(held_bytes_, 0));
  const int64_t before = memory_in_use();
  if (!generator_) generator_.emplace(schema_->schema(), seed_, &warnings_);
  const std::optional<json::Value> document = generator_->next();
  held_bytes_ += memory_in_use() - before;
  *row->warnings() = std::exchange(warnings_, {});
  if (document) row->add_jsonb(document);
  return row;
}

}  // namespace jsw::api
