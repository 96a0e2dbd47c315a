// What the name of a member suggests for its value: `email`, `createdAt`, `billing_country`, `age`.
#pragma once

#include <cstdint>
#include <string_view>

namespace jsw::sampling {

struct NameHint {
  std::string_view words;      // separated by spaces; a name that ends in one of them has this hint
  std::string_view templates;  // for a string, separated by `|`: see texts.h
  int64_t least = 0;           // for a number; no hint if the two are equal
  int64_t most = 0;
  bool is_whole = true;
};

// Null if the name suggests nothing. A plural has the hint of its singular, for the items.
const NameHint* hint_for(std::string_view name);

}  // namespace jsw::sampling
