// How many arrays a typed group has: for each length, the product of the choices at its positions.
#pragma once

#include "witness/arrays/array_shape.h"
#include "witness/containers/assembly.h"
#include "witness/containers/cardinality.h"

namespace jsw::witness {

// `items` are those of an array of the group. A lower bound counts the ways to vary and extend it.
mpz_class count_arrays(Solver& solver, const ArrayShape& shape,
                       std::span<const Assembly::Repeat> items, Cardinality& bound);

}  // namespace jsw::witness
