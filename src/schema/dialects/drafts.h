// What each draft does, apart from which keywords it has (words.h). Code asks for a trait, and
// never whether one draft is older than another.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/enum_set.h"

namespace jsw::schema {

enum class Draft : uint8_t { D4, D6, D7, D2019, D2020 };

enum class Trait : uint8_t {
  IgnoresRefSiblings,
  LaxReferences,      // a failing `#/pointer` is tried outside its resource, and may name a tuple
  BooleanBounds,      // `exclusiveMinimum` may be a flag beside `minimum`
  NumericBounds,      // or a bound of its own
  ContainsEvaluates,  // for `unevaluatedItems`
  UnevaluatedIsApplicator,  // those keywords have no vocabulary of their own
};
using Traits = EnumSet<Trait, 64>;

struct DraftInfo {
  Draft draft;
  std::string_view name;         // as the `draft` option spells it
  std::string_view meta_schema;  // the usual spelling of `$schema`
  Traits traits;
};

inline constexpr auto kDrafts = [] {
  using enum Trait;
  return std::to_array<DraftInfo>({
      {Draft::D4,
       "4",
       "http://json-schema.org/draft-04/schema#",
       {IgnoresRefSiblings, LaxReferences, BooleanBounds}},
      {Draft::D6,
       "6",
       "http://json-schema.org/draft-06/schema#",
       {IgnoresRefSiblings, LaxReferences, NumericBounds}},
      {Draft::D7,
       "7",
       "http://json-schema.org/draft-07/schema#",
       {IgnoresRefSiblings, LaxReferences, NumericBounds}},
      {Draft::D2019,
       "2019-09",
       "https://json-schema.org/draft/2019-09/schema",
       {NumericBounds, UnevaluatedIsApplicator}},
      {Draft::D2020,
       "2020-12",
       "https://json-schema.org/draft/2020-12/schema",
       {NumericBounds, ContainsEvaluates}},
  });
}();
static_assert(is_indexed_by(kDrafts, &DraftInfo::draft));

using Drafts = EnumSet<Draft, kDrafts.size()>;

constexpr const DraftInfo& info(Draft draft) { return kDrafts[static_cast<size_t>(draft)]; }
constexpr std::string_view draft_name(Draft draft) { return info(draft).name; }
constexpr std::string_view meta_schema_uri(Draft draft) { return info(draft).meta_schema; }

inline constexpr Drafts kSince2019 = {Draft::D2019, Draft::D2020};
inline constexpr Drafts kSince7 = kSince2019 | Drafts{Draft::D7};
inline constexpr Drafts kSince6 = kSince7 | Drafts{Draft::D6};
inline constexpr Drafts kAllDrafts = kSince6 | Drafts{Draft::D4};

}  // namespace jsw::schema
