// One or two schemas in one table of terms, with their equal subschemas merged.
#pragma once

#include <array>
#include <optional>

#include "algebra/translator.h"
#include "algebra/variable_merging.h"

namespace jsw::algebra {

class Translation {
 public:
  Translation(const schema::Schema& first, const schema::Schema* second, Pace pace) {
    translators_[0].emplace(terms_, first, pace).root();
    if (second != nullptr) translators_[1].emplace(terms_, *second, pace).root();
    if (pace == Pace::AtOnce) merging_.emplace(terms_);
  }
  // At once, from these subschemas of each side instead of the roots.
  Translation(const schema::Schema& first, const schema::Schema& second,
              const std::array<std::vector<const schema::Node*>, 2>& roots) {
    for (const int side : {0, 1}) {
      translators_.at(side).emplace(terms_, side == 0 ? first : second, Pace::AtOnce);
      for (const schema::Node* node : roots.at(side)) translator(side).term(*node);
    }
    merging_.emplace(terms_);
  }

  // `side` is 0 for the first schema and 1 for the second.
  Term root(int side) { return merged(translator(side).root()); }
  Term term(int side, const schema::Node& node) { return merged(translator(side).term(node)); }
  Term term(int side, const schema::Node& node, const schema::Keyword& keyword) {
    return merged(translator(side).term(node, keyword));
  }

  Terms& terms() { return terms_; }

 private:
  Translator& translator(int side) { return translators_.at(side).value(); }
  Term merged(Term term) { return merging_ ? (*merging_)(term) : term; }

  Terms terms_;
  std::array<std::optional<Translator>, 2> translators_;
  std::optional<VariableMerging> merging_;
};

}  // namespace jsw::algebra
