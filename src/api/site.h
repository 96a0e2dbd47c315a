// What one place in a query holds between its calls.
#pragma once

#include <array>
#include <memory>

#include "api/prepared.h"
#include "api/rows.h"

struct JswSite {
  uint64_t generation = 0;
  std::shared_ptr<jsw::api::PreparedOptions> options;
  std::array<std::shared_ptr<jsw::api::PreparedSchema>, 2> schemas;
  std::unique_ptr<jsw::api::Rows> rows;
};
