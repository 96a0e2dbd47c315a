// What a document offers, in one form for Swagger 2.0, OpenAPI 3, CRDs and files of definitions.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "documents/reading/entry_points.h"
#include "documents/reading/serialization.h"

namespace jsw::documents {

// Two versions of a thing have the same exact key, or failing that the same loose one.
struct Identity {
  std::string exact;
  std::string loose;
};

// Also a header of a response.
struct Parameter {
  std::string location;  // "path", "query", "header" or "cookie"
  std::string name;      // as written
  std::string member;    // its name in an example: that of a header is in lower case
  bool is_required = false;
  Entry schema;
  Serialization serialization;
  std::string pointer;
};

// A member of a form whose serialization is spelled out.
struct Field {
  Serialization serialization;
  std::array<Entry, kSerializedShapes.size()> bodies;  // those in which it has each shape
  std::string pointer;
};

struct Body {
  Entry schema;
  std::map<std::string, Field> fields;
  std::string pointer;
};

// A request or a response.
struct Message {
  std::string pointer;
  Flow flow = Flow::ToServer;
  // By location and member. A path parameter goes by its position, so its name is free to change.
  std::map<std::string, Parameter> parameters;
  std::map<std::string, Body> bodies;  // by media type or range, in normal form
  bool needs_body = false;
  std::string body_pointer;
  std::optional<Error> problem;  // why it cannot be read
};

struct Operation {
  Identity identity;
  std::string name;
  std::string route;            // the loose key of its path item
  bool is_whole_route = false;  // it stands for a path item that cannot be read
  Message request;
  std::map<std::string, Message> responses;  // by status: "200", "2XX" or "default"
};

struct Definition {
  enum class Offer : uint8_t {
    Public,
    Stored,   // a CRD's version that is not served, but in which objects are kept
    Retired,  // one that is neither
    Inline,   // the payload of an AsyncAPI message, which has no name to be asked for by
  };

  Identity identity;
  std::string name;
  std::string pointer;
  Entry schema;
  Offer offer = Offer::Public;
  std::string_view reference;  // where an inline payload only refers to a definition
};

struct Contents {
  std::vector<Operation> operations;
  std::vector<Definition> definitions;
  std::optional<Definition> root;  // unless the document says that it is something else
};

}  // namespace jsw::documents
