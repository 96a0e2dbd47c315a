// Builds a string from the structure of a term, with no search. A usual pattern needs no
// derivative for its first string, and a{1000000} needs no million states.
#pragma once

#include <cstdint>
#include <string>

#include "regex/automata/terms.h"

namespace jsw::regex {

// The least length in the window that the term may have, if construct_string() can give a string of
// that length from the repertoire; otherwise kNoLimit.
inline uint64_t constructible_length(const Term* term, Window window, Repertoire repertoire) {
  const uint64_t length = term->lengths.first_in(window);
  const bool sure =
      length != kNoLimit && term->worst_rank < repertoire && term->lengths.surely_has(length);
  return sure ? length : kNoLimit;
}

// Appends a string of a length that the term surely has.
void construct_string(const Term* term, uint64_t length, std::string& text);

}  // namespace jsw::regex
