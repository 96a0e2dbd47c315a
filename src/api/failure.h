// Putting an error into words.
#pragma once

#include <string>

#include "api/api.h"
#include "base/error.h"

namespace jsw::api {

// The exception that is being handled, of whatever type, as an Error.
Error current_error();

// The argument that holds the cause, if that is known.
const JswArgument* argument_of(const Error& error, const JswRequest& request);

// Where the cause is, as in `argument "subschema" at "/properties/id"`, or empty.
std::string place_of(const Error& error, const JswRequest& request);

}  // namespace jsw::api
