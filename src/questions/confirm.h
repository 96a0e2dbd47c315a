// The check that every generated document passes before anybody sees it.
#pragma once

#include "base/error.h"
#include "questions/decide.h"

namespace jsw::questions {

inline void confirm(const Question& question, json::Value document) {
  if (answers(question, document)) return;
  throw Error(Fault::Internal, "the validator rejects the document that was generated",
              "This is a bug in jsonschema_witness. Please report it with the schema.");
}

}  // namespace jsw::questions
