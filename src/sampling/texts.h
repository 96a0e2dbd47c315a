// Random strings that a person can read: words, and natural values of the standard formats.
#pragma once

#include <string>
#include <string_view>

#include "sampling/random.h"

namespace jsw::sampling {

// A string of the format, or a word if that is empty. A higher `temperature` gives more variety.
std::string random_text(std::string_view format, unsigned temperature, Random& random);

// Cuts ASCII text, or extends it with words, to exactly that length.
void fit_length(std::string& text, size_t length, Random& random);

// Another character of the same kind, for an ASCII letter or digit; otherwise the same.
char similar_character(char original, Random& random);

}  // namespace jsw::sampling
