#include "analysis/not_elimination.h"

#include "algebra/print.h"
#include "analysis/negation/writer.h"

namespace jsw::analysis {

json::Value negate(const schema::Schema& schema, Arena& arena) {
  algebra::Translation translation(schema, nullptr, algebra::Pace::AtOnce);
  negation::Writer writer(translation.terms(), schema);
  const algebra::PieceId root = writer.write(!translation.root(0));
  algebra::Names names(translation, schema);
  return negation::lay_out(writer.pieces(), root, names, arena);
}

std::string algebra_text(const schema::Schema& schema) { return algebra::print(schema); }

}  // namespace jsw::analysis
