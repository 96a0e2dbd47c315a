// How a value is written into a URL, a header or a form. Swagger's `collectionFormat` and OpenAPI's
// `style` and `explode` are brought to one form, in which equal strings mean equal bytes.
#pragma once

#include <array>
#include <set>
#include <string>

#include "documents/reading/entry_points.h"

namespace jsw::documents {

inline constexpr std::array kSerializedShapes{Shape::Scalar, Shape::List, Shape::Record};

// The layout of an object whose members are sent as parameters of their own.
inline constexpr std::string_view kSpread = "style form with explode";

struct Serialization {
  std::array<std::string, kSerializedShapes.size()> layouts{"plain", "repeated",
                                                            "application/json"};
  std::string description = "the default";
  // What else a sender may do, such as "allowReserved". No schema says what these admit.
  std::set<std::string> liberties;
  std::set<std::string> part_types;  // none stands for the default
  json::Value part_headers;
};

// Of a parameter or a header.
Serialization swagger_serialization(const Spot& parameter);
Serialization openapi_serialization(const Spot& parameter, std::string_view location);
Serialization content_serialization(const std::string& media_type);
// Of an Encoding Object.
Serialization field_serialization(const Spot& encoding);

}  // namespace jsw::documents
