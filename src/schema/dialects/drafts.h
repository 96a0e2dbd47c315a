// What each draft and dialect does, apart from which keywords it has (words.h). Code asks for a
// trait, and never whether one draft is older than another.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/enum_set.h"

namespace jsw::schema {

enum class Draft : uint8_t {
  D4,
  D6,
  D7,
  D2019,
  D2020,
  Swagger2,
  OpenApi30,
  OpenApi31,
  Kubernetes,
  Kubernetes2020,  // 2020-12 with the rules of a CRD, as schema_components writes them
};

enum class Trait : uint8_t {
  IgnoresRefSiblings,
  LaxReferences,      // a failing `#/pointer` is tried outside its resource, and may name a tuple
  BooleanBounds,      // `exclusiveMinimum` may be a flag beside `minimum`
  NumericBounds,      // or a bound of its own
  ContainsEvaluates,  // for `unevaluatedItems`
  UnevaluatedIsApplicator,  // those keywords have no vocabulary of their own
  Api,      // `int32`, `int64` and `byte` are formats, and the files that it refers to share its
            // dialect
  Swagger,  // `type: file`, and parameters that are schemas
  Re2Patterns,
};
using Traits = EnumSet<Trait, 64>;

struct DraftInfo {
  Draft draft;
  std::string_view name;         // as the `draft` option spells it
  std::string_view meta_schema;  // the usual spelling of `$schema`, if it has one
  Traits traits;

  bool is_offered() const { return draft != Draft::Kubernetes2020; }  // by the option
};

inline constexpr auto kDrafts = [] {
  using enum Trait;
  constexpr Traits kOld = {IgnoresRefSiblings, LaxReferences};
  // API documents mix the spellings of bounds, and neither can mean anything else.
  constexpr Traits kApi = {Api, BooleanBounds, NumericBounds};
  // clang-format off
  return std::to_array<DraftInfo>({
      {Draft::D4, "4", "http://json-schema.org/draft-04/schema#", kOld | Traits{BooleanBounds}},
      {Draft::D6, "6", "http://json-schema.org/draft-06/schema#", kOld | Traits{NumericBounds}},
      {Draft::D7, "7", "http://json-schema.org/draft-07/schema#", kOld | Traits{NumericBounds}},
      {Draft::D2019, "2019-09", "https://json-schema.org/draft/2019-09/schema",
       {NumericBounds, UnevaluatedIsApplicator}},
      {Draft::D2020, "2020-12", "https://json-schema.org/draft/2020-12/schema",
       {NumericBounds, ContainsEvaluates}},
      {Draft::Swagger2, "swagger-2.0", "", kOld | kApi | Traits{Swagger}},
      {Draft::OpenApi30, "openapi-3.0", "", kOld | kApi},
      {Draft::OpenApi31, "openapi-3.1", "", kApi | Traits{ContainsEvaluates}},
      {Draft::Kubernetes, "kubernetes", "", kOld | kApi | Traits{Re2Patterns}},
      {Draft::Kubernetes2020, "kubernetes-2020-12", "urn:jsonschema-witness:kubernetes",
       {NumericBounds, ContainsEvaluates}},
  });
  // clang-format on
}();
static_assert(is_indexed_by(kDrafts, &DraftInfo::draft));

using Drafts = EnumSet<Draft, kDrafts.size()>;

constexpr const DraftInfo& info(Draft draft) { return kDrafts[static_cast<size_t>(draft)]; }
constexpr std::string_view draft_name(Draft draft) { return info(draft).name; }
constexpr std::string_view meta_schema_uri(Draft draft) { return info(draft).meta_schema; }

// A dialect counts with the draft that it builds on.
inline constexpr Drafts kSince2020 = {Draft::D2020, Draft::OpenApi31, Draft::Kubernetes2020};
inline constexpr Drafts kSince2019 = kSince2020 | Drafts{Draft::D2019};
inline constexpr Drafts kSince7 = kSince2019 | Drafts{Draft::D7};
inline constexpr Drafts kSince6 = kSince7 | Drafts{Draft::D6};
inline constexpr Drafts kSince4 = kSince6 | Drafts{Draft::D4, Draft::Swagger2};
// These have only a part of draft 4.
inline constexpr Drafts kOpenApi30 = {Draft::OpenApi30, Draft::Kubernetes};
inline constexpr Drafts kAllDrafts = kSince4 | kOpenApi30;
static_assert(kAllDrafts.size() == kDrafts.size());
inline constexpr Drafts kApiDialects = kOpenApi30 | Drafts{Draft::Swagger2, Draft::OpenApi31};
inline constexpr Drafts kKubernetes = {Draft::Kubernetes, Draft::Kubernetes2020};

}  // namespace jsw::schema
