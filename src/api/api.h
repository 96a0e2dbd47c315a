// The engine as the C shim sees it. No exception leaves these functions, and nothing may jump out
// of them. All text is UTF-8, and a jsonb is its root container, without the varlena header.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// One for each SQL function that the engine answers.
typedef enum JswFunction {
  JSW_WITNESS,
  JSW_IS_EMPTY,
  JSW_INCLUDES,
  JSW_COUNTEREXAMPLE,
  JSW_EQUIVALENT,
  JSW_OVERLAPS,
  JSW_VALIDATES,
  JSW_NEGATE,
  JSW_ALGEBRA,
  JSW_ANALYZE,
  JSW_COMPARE,
  JSW_DIFF,
  JSW_LINT,
  JSW_ERRORS,
  JSW_WITNESSES,
  JSW_CLOSE,
  JSW_BUNDLE,
  JSW_SIMPLIFY,
  JSW_ASSERT_VALID,
  JSW_COMPONENTS,
  JSW_CHANGES,
  JSW_ASSERT_COMPATIBLE,
  JSW_PARSE_TEXT,
  JSW_PARSE_BYTES,
} JswFunction;

// A survey reports a failure as the status of its row, and obeys a timeout.
static inline bool jsw_is_survey(JswFunction function) {
  return function == JSW_ANALYZE || function == JSW_COMPARE;
}

typedef struct JswBytes {
  const char* data;  // null for SQL NULL, and for an argument that the function does not have
  size_t size;
} JswBytes;

typedef struct JswArgument {
  const char* name;  // for messages
  JswBytes jsonb;
  bool constant;  // the same in every call from this site
} JswArgument;

typedef struct JswLimits {
  bool (*interrupted)(void);  // polled, on the caller's stack; must return, never jump
  size_t memory;
  size_t stack;        // bytes of the caller's stack that the call may use
  size_t spare_stack;  // bytes of further stack that it may map
} JswLimits;

typedef struct JswRequest {
  JswFunction function;
  JswArgument schemas[2];
  JswArgument options;
  JswBytes document;  // jsonb, or what is to be parsed
  int64_t count;
  int64_t seed;
  int64_t timeout_microseconds;  // 0 for none
  bool wants_next_row;  // of the JSW_WITNESSES that this site has begun; then no argument is read
  uint32_t given_warnings;  // a bit for each kind that the reply can leave out
  JswLimits limits;
} JswRequest;

typedef enum JswStatus {
  JSW_OK,
  JSW_INVALID,
  JSW_BAD_SYNTAX,
  JSW_BAD_ENCODING,
  JSW_UNTRANSLATABLE,
  JSW_CHECK_VIOLATION,
  JSW_UNSUPPORTED,
  JSW_TOO_LARGE,
  JSW_TOO_DEEP,
  JSW_INTERRUPTED,
  JSW_INTERNAL,
} JswStatus;

// The words of an error or a warning. Only the message is never null.
enum { JSW_MESSAGE, JSW_DETAIL, JSW_HINT, JSW_REPORT_CELLS };

typedef struct JswWarning {
  int kind;
  const JswArgument* schema;  // the one that it is about, or null
  const JswBytes* cells;
} JswWarning;

// A boolean function answers in `boolean`. The others answer in cells of text or jsonb, row after
// row, in the order of their SQL columns; JSW_WITNESSES gives one row a call, and none at the end.
// A reply that is not JSW_OK has the cells of a report, and may have warnings too.
typedef struct JswReply {
  JswStatus status;
  bool boolean;
  const JswBytes* cells;
  size_t cell_count;
  const JswWarning* warnings;
  size_t warning_count;
} JswReply;

// What one place in a query remembers of its last arguments.
typedef struct JswSite JswSite;

// `*site` starts as null. The reply's cells last until the next call, or jsw_release_reply().
JswReply jsw_call(const JswRequest* request, JswSite** site);
void jsw_release_reply(void);
// Frees what the site holds for the rows that were not asked for.
void jsw_end_rows(JswSite* site);
void jsw_release_site(JswSite* site);

// `bytes` covers all that the cache holds; the others count prepared schemas.
typedef struct JswCacheStats {
  int64_t entries;
  int64_t bytes;
  int64_t hits;
  int64_t misses;
  int64_t evictions;
} JswCacheStats;

JswCacheStats jsw_cache_stats(void);
void jsw_cache_reset(void);
void jsw_cache_resize(size_t bytes);

#ifdef __cplusplus
}
#endif
