// The limits that a user can meet, each with its reason. All count work or size and none counts
// time, so a result depends on the arguments alone. docs/limits.md describes them. Numbers that
// change only the speed stand where they are used.
#pragma once

#include <cstddef>
#include <cstdint>

namespace jsw::limits {

// Past these a call is refused.

// One operation of GMP cannot be interrupted.
inline constexpr int64_t kDigitsInCalculation = 500'000;
// Likewise.
inline constexpr size_t kCommonMultipleBits = 1'000'000;
// uriparser recurses on each character, and cannot be interrupted.
inline constexpr size_t kUriBytes = 2048;
// A `text` has less than 1 GB, and escapes can make the server's copy longer.
inline constexpr size_t kTextBytes = size_t{256} << 20;
// Matching with back-references is exponential.
inline constexpr int64_t kBackReferenceSteps = 10'000'000;
// Bounds the memory of one match.
inline constexpr size_t kBacktrackEntries = 500'000;
// An automaton can be exponential in its patterns.
inline constexpr size_t kStringSearchStates = 150'000;
// Overlapping branches give exponentially many.
inline constexpr size_t kUnevaluatedCases = size_t{1} << 16;
// Each is kept in memory.
inline constexpr size_t kDistinctValues = size_t{1} << 20;
// Overlapping patterns give exponentially many.
inline constexpr size_t kClosedNameRegions = 1024;
// Meta-schemas may name each other in a loop.
inline constexpr int kMetaSchemaChain = 16;
// Calls, conditions and atomic groups are written out, which can be exponential.
inline constexpr uint64_t kExpandedPatternNodes = 100'000;
// The server's own parser recurses, and must be able to read the result back from a dump.
inline constexpr size_t kParsedDepth = 1000;
// YAML's aliases can expand exponentially. They may add this many bytes, or this many times the
// text.
inline constexpr size_t kAliasBytes = size_t{16} << 20;
inline constexpr size_t kAliasFactor = 16;

// Past these a result is right, and less complete.

// n branches can overlap in n² ways.
inline constexpr size_t kOverlapsInOneOf = 5;
// The places of use in which lint tries one subschema, and their length.
inline constexpr size_t kLintUses = 8;
inline constexpr size_t kLintUseSteps = 10;
// Shared definitions can be reached in exponentially many ways.
inline constexpr size_t kDiffSitesPerNode = 16;
inline constexpr size_t kDiffFewestSites = 1024;
// Pairing the branches of two unions by likeness is quadratic.
inline constexpr size_t kBranchComparisons = 1 << 14;
// Values of a witness that may take an example or a format.
inline constexpr size_t kHintedValues = 4096;
// Each validates the whole witness.
inline constexpr size_t kHintChecks = 48;
// The branches of one subschema that test data sets out to show.
inline constexpr size_t kSampledCases = 2048;
// Larger bounds are not shown in test data.
inline constexpr uint64_t kSampledCharacters = 65'536;
inline constexpr uint64_t kSampledItems = 1024;
inline constexpr uint64_t kSampledMembers = 1024;
// Steps of search for one question, and work in all, for a check of lint and for naming a clash.
inline constexpr uint64_t kLintSteps = 20'000;
inline constexpr uint64_t kClashSteps = 500'000;
inline constexpr uint64_t kBoundedWork = 2'000'000;
// One change can reach hundreds of operations, and each gets a copy of its example.
inline constexpr uint64_t kChangeExampleBytes = uint64_t{1} << 20;
// With `optional`: how often a kind of container is filled in on one path, and the values added in
// all. Shared definitions can give exponentially many.
inline constexpr int kOptionalRecursion = 2;
inline constexpr size_t kOptionalValues = 20'000;
// Two recursive definitions can unroll each other without end.
inline constexpr int kSimplifyingPasses = 32;
// Merging can form exponentially many sets of subschemas.
inline constexpr int64_t kMergesPerNode = 16;
inline constexpr int64_t kFewestMerges = 2000;

}  // namespace jsw::limits
