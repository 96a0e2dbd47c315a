// How many names an object group has for its members, and how many objects.
#pragma once

#include "witness/containers/assembly.h"
#include "witness/containers/cardinality.h"
#include "witness/objects/object_shape.h"

namespace jsw::witness {

// The names that some value fits. The facts that rule others out are added to `blame`.
mpz_class count_names(Solver& solver, ObjectShape& shape, Cardinality& bound, Blame& blame);

// The objects that have the `fixed` members' names, and others up to a size in the range.
mpz_class count_objects(Solver& solver, ObjectShape& shape, const SizeRange& size,
                        std::span<const Assembly::Entry> fixed, Cardinality& bound);

}  // namespace jsw::witness
