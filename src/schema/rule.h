// An assertion that the algebra cannot express. The solver takes it for an opaque atom: equal rules
// agree on every value, and an answer that depends on more than that is refused.
#pragma once

#include "base/error.h"
#include "base/truth.h"
#include "json/value.h"

namespace jsw::schema {

struct Rule {
  enum class Form : uint8_t {
    Cel,         // text: an expression of `x-kubernetes-validations`
    UniqueKeys,  // text: the names of `x-kubernetes-list-map-keys`
    Unresolved,  // text: a reference that leads nowhere, in a schema that is read for lint
  };

  // Unknown unless the form is one that can be evaluated.
  Truth check(json::Value value) const;
  // For an answer that depends on it.
  Error refusal() const;
  bool operator==(const Rule&) const = default;

  Form form = Form::Cel;
  json::Value text;
};

}  // namespace jsw::schema
