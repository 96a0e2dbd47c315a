// Which words are numbers.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace jsw::json {

bool is_json_number(std::string_view word);

// A number of YAML's core schema (+1., .5, 007, 0o17, 0xFF) in a form that Number::parse reads.
std::optional<std::string> yaml_number(std::string_view word);

}  // namespace jsw::json
