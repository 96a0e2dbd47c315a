// The one exception that the engine throws. The shim turns it into a PostgreSQL error.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <string>
#include <utility>

namespace jsw {

enum class Fault : uint8_t {
  Invalid,         // 22023: a schema or an option has no meaning
  BadSyntax,       // 22P02: a text is neither JSON nor YAML
  BadEncoding,     // 22021: bytes are not text
  Untranslatable,  // 22P05: a character that jsonb cannot hold
  CheckViolation,  // 23514: an assertion of the user's does not hold
  Unsupported,     // 0A000: the answer depends on something undecidable here
  TooLarge,        // 54000: a limit of size or work, which the arguments alone decide
  // The others depend on settings or on time, so no result may be shaped by catching one.
  OutOfMemory,  // 54000
  TooDeep,      // 54001
  Interrupted,  // the host asked the call to stop
  Internal,     // XX000: one of the engine's own checks failed
};

struct Error : std::exception {
  Error(Fault fault, std::string message, std::string hint = {})
      : fault(fault), message(std::move(message)), hint(std::move(hint)) {}

  const char* what() const noexcept override { return message.c_str(); }
  // The question is sound, and the arguments alone keep it from being answered.
  bool is_refusal() const { return fault == Fault::Unsupported || fault == Fault::TooLarge; }
  // That, or an argument has no meaning. It spoils only the part of a document that it is about.
  bool is_about_input() const { return fault == Fault::Invalid || is_refusal(); }

  Fault fault;
  std::string message;  // short, lower case, no full stop
  std::string hint;     // whole sentences
  std::string detail;   // whole sentences, which stand in place of the pointer and the argument
  // The JSON Pointer of the cause. Inside a document from `refs` it is `uri#/pointer`.
  std::optional<std::string> pointer;
  // Which schema of a question holds the cause: 0 for the first, 1 for the second.
  std::optional<int> argument;
};

}  // namespace jsw
