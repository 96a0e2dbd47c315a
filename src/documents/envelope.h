// A request or a response as one JSON document, and the schema of all such documents:
//
//   {"path": {"id": 7}, "query": {"limit": 10}, "header": {"x-trace": "a"}, "cookie": {},
//    "contentType": "application/json", "body": {"colour": "red"}}
#pragma once

#include "documents/reading/contents.h"

namespace jsw::documents {

inline constexpr std::string_view kContentType = "contentType";
inline constexpr std::string_view kBody = "body";

Entry add_envelope(const Message& message, EntryPoints& entries);

// A media type to which that key of the message's bodies applies, and no other key of either
// message.
std::string sample_media_type(const std::string& key, const Message& message, const Message& other);

}  // namespace jsw::documents
