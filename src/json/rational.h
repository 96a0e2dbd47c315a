// Arithmetic on numbers goes through GMP's rationals.
#pragma once

#include <gmpxx.h>

#include "json/number.h"

namespace jsw::json {

mpz_class power_of_ten(uint64_t exponent);
mpq_class to_rational(Number number);
// The denominator must have no prime factor but 2 and 5.
Number from_rational(const mpq_class& rational, Arena& arena);

}  // namespace jsw::json
