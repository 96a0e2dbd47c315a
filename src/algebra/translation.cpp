#include "algebra/translation.h"

namespace jsw::algebra {

Translation::Translation(const schema::Schema& first, const schema::Schema* second, Pace pace) {
  translators_[0].emplace(terms_, first, pace).root();
  if (second != nullptr) translators_[1].emplace(terms_, *second, pace).root();
  if (pace == Pace::AtOnce) merging_.emplace(terms_);
}

}  // namespace jsw::algebra
