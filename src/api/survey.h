// schema_analyze and schema_compare: one row with a status, whatever the schemas hold.
// Warnings go into its message.
#pragma once

#include <memory>

#include "api/call.h"
#include "base/error.h"

namespace jsw::api {

// (status, witness, message)
std::shared_ptr<const Table> analyze(Call& call);
// (status, lost, gained, message)
std::shared_ptr<const Table> compare(Call& call);

// The row of either, for an error that left no verdict. An interruption is taken for the timeout.
std::shared_ptr<const Table> failed_survey(const Error& error, const Call& call);

}  // namespace jsw::api
