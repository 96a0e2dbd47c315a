// The check that every generated document passes before anybody sees it.
#pragma once

#include "base/error.h"
#include "questions/decide.h"

namespace jsw::questions {

inline void confirm(bool is_as_asked) {
  if (is_as_asked) return;
  throw Error(Fault::Internal, "the validator rejects the document that was generated",
              "This is a bug in jsonschema_witness. Please report it with the schema.");
}

inline void confirm(const Question& question, json::Value document) {
  confirm(answers(question, document));
}

}  // namespace jsw::questions
