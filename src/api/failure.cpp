#include "api/failure.h"

#include <new>
#include <stdexcept>

#include "api/prepared.h"
#include "json/text.h"

namespace jsw::api {

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {Fault::OutOfMemory, "out of memory"};
  } catch (const std::length_error&) {
    return {Fault::OutOfMemory, "out of memory"};
  } catch (const std::exception& exception) {
    return {Fault::Internal, std::string("unexpected exception: ") + exception.what()};
  }
}

std::string place_of(const Error& error, const JswRequest& request) {
  const bool has_two_schemas = request.schemas[1].jsonb.data != nullptr;
  if (!error.argument && !error.pointer) return "";
  std::string place = "one of the schemas";
  if (error.argument || !has_two_schemas) {
    const int index = error.argument.value_or(0);
    const JswArgument& argument =
        index == kOptionsArgument ? request.options : request.schemas[has_two_schemas ? index : 0];
    place = "argument " + json::quoted(argument.name);
  }
  if (!error.pointer) return place;
  return place + " at " + (error.pointer->empty() ? "its root" : json::quoted(*error.pointer));
}

}  // namespace jsw::api
