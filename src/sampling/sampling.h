// Test data: many valid documents that spread over all that a schema allows.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "base/warning.h"
#include "json/value.h"
#include "schema/schema.h"

namespace jsw::sampling {

// Distinct valid documents, in an order that the seed decides. Of each it keeps only a 64-bit
// fingerprint, unless it has to list a schema to its end. It follows the options `optional`,
// `direction` and `members`.
class RowGenerator {
 public:
  // The schema and the warnings must outlive it.
  RowGenerator(const schema::Schema& schema, uint64_t seed, Warnings* warnings = nullptr);
  ~RowGenerator();
  RowGenerator(const RowGenerator&) = delete;
  RowGenerator& operator=(const RowGenerator&) = delete;

  // The row lives until the next call. None if no other exists. Where others may, and none can be
  // stored or confirmed, it throws Fault::TooLarge or Fault::Unsupported. After a throw it can only
  // be destroyed.
  std::optional<json::Value> next();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace jsw::sampling
