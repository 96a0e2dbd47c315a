// Something that the user should know about an answer that is given all the same.
#pragma once

#include <cstdint>
#include <vector>

#include "base/error.h"

namespace jsw {

struct Warning {
  // A query reports at most one of each kind.
  enum class Kind : uint8_t {
    ForeignKeyword,  // a keyword of another dialect is ignored
    ForeignPattern,  // a pattern reads differently in other engines
    IdleRoot,        // the root asserts nothing, yet holds schemas
    CutShort,        // a budget ended a list of rows
    Unrestorable,    // the server could not read the result back from a dump
    RepeatedKey,     // a parsed object names a member twice
  };

  Kind kind;
  Error report;  // what is raised instead under the option `strict`
};

using Warnings = std::vector<Warning>;

}  // namespace jsw
