#include "documents/reading/serialization.h"

#include "documents/reading/media_types.h"

namespace jsw::documents {
namespace {

std::set<std::string> liberties_of(const Spot& parameter) {
  std::set<std::string> liberties;
  for (const char* flag : {"allowEmptyValue", "allowReserved"}) {
    if (parameter.flag(flag)) liberties.insert(flag);
  }
  return liberties;
}

}  // namespace

Serialization swagger_serialization(const Spot& parameter) {
  const std::string format(parameter.text("collectionFormat", "csv"));
  Serialization result{{"plain", format == "multi" ? "repeated" : format, "none"},
                       "collectionFormat " + format,
                       liberties_of(parameter)};
  for (auto items = parameter.find("items"); items && items->value->find("items") != nullptr;
       items = items->find("items")) {
    const std::string inner = " of " + std::string(items->text("collectionFormat", "csv"));
    result.layouts[1] += inner;
    result.description += inner;
  }
  return result;
}

Serialization openapi_serialization(const Spot& parameter, std::string_view location) {
  const bool is_simple = location == "path" || location == "header";
  const std::string style(parameter.text("style", is_simple ? "simple" : "form"));
  const bool explodes = parameter.flag("explode", style == "form" || style == "cookie");
  const std::string both = "style " + style + (explodes ? " with explode" : " without explode");
  Serialization result{{"plain", both, both}, both, liberties_of(parameter)};
  auto& [scalar, list, record] = result.layouts;
  if (style == "label" || style == "matrix") {
    scalar = style;
  } else if (style == "deepObject") {
    list = record = style;
  } else if (explodes && style != "simple") {
    list = "repeated";
  } else {
    list = style == "spaceDelimited" ? "ssv" : (style == "pipeDelimited" ? "pipes" : "csv");
  }
  return result;
}

Serialization content_serialization(const std::string& media_type) {
  return {{media_type == "text/plain" ? "plain" : media_type, media_type, media_type}, media_type};
}

Serialization field_serialization(const Spot& encoding) {
  Serialization result;
  if (encoding.find("style") || encoding.find("explode") || encoding.find("allowReserved")) {
    result = openapi_serialization(encoding, "query");
  }
  for (const std::string_view type : split(encoding.text("contentType"), ',')) {
    result.part_types.insert(normal_media_type(type));
  }
  if (const auto headers = encoding.find("headers")) result.part_headers = *headers->value;
  return result;
}

}  // namespace jsw::documents
