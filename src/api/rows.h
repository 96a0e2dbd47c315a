// The rows of schema_witnesses, one a call, so that none is held after it has been returned.
#pragma once

#include <memory>

#include "api/prepared.h"
#include "api/table.h"
#include "sampling/sampling.h"

namespace jsw::api {

class Rows {
 public:
  Rows(std::shared_ptr<const PreparedSchema> schema, int64_t count, int64_t seed);

  // One cell, or none at the end.
  std::shared_ptr<const Table> next();

 private:
  std::shared_ptr<const PreparedSchema> schema_;
  int64_t rows_left_;
  int64_t seed_;
  Warnings warnings_;
  std::optional<sampling::RowGenerator> generator_;
  int64_t held_bytes_ = 0;
};

}  // namespace jsw::api
