#include "schema/options.h"

#include "base/error.h"
#include "schema/wording.h"

namespace jsw::schema {
namespace {

using json::Type;
using json::Value;

Draft read_draft(Value value) {
  for (const DraftInfo& each : kDrafts) {
    if (value == Value::of_string(each.name)) return each.draft;
  }
  throw Error(Fault::Invalid, "unknown value " + shown(value) + " for option \"draft\"",
              R"(The known values are the strings "4", "6", "7", "2019-09" and "2020-12".)");
}

Value read_refs(Value value) {
  // jsonb_object_agg over no rows gives null.
  if (value.is(Type::Object) || value.is(Type::Null)) return value;
  throw Error(Fault::Invalid,
              "option \"refs\" must be an object, not " + type_with_article(value.type()),
              "Give an object from URI to schema, such as jsonb_object_agg(uri, schema).");
}

bool read_formats(Value value) {
  if (value.is(Type::Boolean)) return value.boolean();
  throw Error(Fault::Invalid, "unknown value " + shown(value) + " for option \"formats\"",
              "The known values are true and false.");
}

}  // namespace

Options read_options(Value options) {
  constexpr const char* kKnown = R"(The known options are "draft", "refs" and "formats".)";
  if (!options.is(Type::Object)) {
    throw Error(Fault::Invalid,
                "options must be an object, not " + type_with_article(options.type()), kKnown);
  }
  Options read;
  for (const auto& [name, value] : options.members()) {
    if (name == "draft") {
      read.draft = read_draft(value);
    } else if (name == "refs") {
      read.refs = read_refs(value);
    } else if (name == "formats") {
      read.formats = read_formats(value);
    } else {
      throw Error(Fault::Invalid, "unknown option " + shown(name), kKnown);
    }
  }
  return read;
}

}  // namespace jsw::schema
