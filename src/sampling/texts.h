// Random ASCII strings that a person can read, made from templates. After `%`, w is a word, W a
// word with a capital, I an IPv4 address, and any other letter a field of digits.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sampling/random.h"

namespace jsw::sampling {

// Templates, separated by `|`, for a format that we know, or for plain text if the name is empty.
std::string_view templates_for(std::string_view format);

// The text of one of the templates. A higher temperature gives more variety. If `length` is given,
// the text's first word is cut or padded towards that length.
std::string random_text(std::string_view templates, unsigned temperature, Random& random,
                        std::optional<size_t> length = {});

}  // namespace jsw::sampling
