// Errors that name a line and a column. Readers keep only byte offsets, and lines are counted once
// something has gone wrong.
#pragma once

#include <string>
#include <string_view>

#include "base/error.h"

namespace jsw::json {

// "line 3, column 14". Columns count characters, and a line ends with LF, CRLF or CR.
std::string position_in(std::string_view text, size_t offset);

// The error, with the position at the end of its message.
Error located(Error error, std::string_view text, size_t offset);

}  // namespace jsw::json
