// What each SQL function computes.
#pragma once

#include <memory>

#include "api/call.h"

namespace jsw::api {

struct Answer {
  bool boolean = false;
  std::shared_ptr<const Table> table;  // null for a boolean function
};

Answer answer(Call& call);

}  // namespace jsw::api
