#include "rewriting/negate.h"

#include "algebra/print.h"
#include "rewriting/writing/writer.h"

namespace jsw::rewriting {

json::Value negate(const schema::Schema& schema, Arena& arena) {
  algebra::Translation translation(schema, nullptr, algebra::Pace::AtOnce);
  Writer writer(translation.terms(), schema);
  const algebra::PieceId root = writer.write(!translation.root(0));
  algebra::Names names(translation, schema);
  return lay_out(writer.pieces(), root, names, arena);
}

std::string algebra_text(const schema::Schema& schema) { return algebra::print(schema); }

}  // namespace jsw::rewriting
