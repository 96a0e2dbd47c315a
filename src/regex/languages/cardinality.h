// Bounds on the number of strings of a term, with none of them built.
#pragma once

#include <gmpxx.h>

#include "regex/automata/derivatives.h"
#include "regex/automata/translation.h"

namespace jsw::regex {

// At most `cap`. The lower bound counts only storable strings, which have no surrogates to pair up.
mpz_class count_strings(Derivatives& derivatives, const Term* suffix, Window window, Bound bound,
                        const mpz_class& cap);

}  // namespace jsw::regex
