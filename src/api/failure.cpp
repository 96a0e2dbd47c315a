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

const JswArgument* argument_of(const Error& error, const JswRequest& request) {
  if (error.argument == kOptionsArgument) return &request.options;
  if (request.schemas[0].name == nullptr || (!error.argument && !error.pointer)) return nullptr;
  if (request.schemas[1].jsonb.data == nullptr) return &request.schemas[0];
  return error.argument ? &request.schemas[*error.argument] : nullptr;
}

std::string place_of(const Error& error, const JswRequest& request) {
  if (!error.argument && !error.pointer) return "";
  std::string place = request.schemas[0].name != nullptr ? "one of the schemas" : "the document";
  if (const JswArgument* argument = argument_of(error, request)) {
    place = "argument " + json::quoted(argument->name);
  }
  if (!error.pointer) return place;
  return place + " at " + (error.pointer->empty() ? "its root" : json::quoted(*error.pointer));
}

}  // namespace jsw::api
