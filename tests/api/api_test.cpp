// The C interface: what the cache saves, and that nothing it holds or has lost changes an answer.
#include "api/api.h"

#include <gmp.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <string>
#include <vector>

#include "base/budget.h"
#include "json/jsonb.h"
#include "json/text.h"

namespace jsw::api {
namespace {

constexpr size_t kRoomy = size_t{64} << 20;

struct Query {
  JswFunction function;
  std::string first;
  std::string second;  // a schema, a document, or empty
  std::string options = "{}";

  bool has_document() const {
    return function == JSW_VALIDATES || function == JSW_ERRORS || function == JSW_ASSERT_VALID;
  }
};

// One place in a SQL statement.
class Site {
 public:
  Site() = default;
  ~Site() { jsw_release_site(site_); }
  Site(const Site&) = delete;
  Site& operator=(const Site&) = delete;

  // Everything in the reply, byte for byte.
  std::string ask(const Query& query) {
    Arena arena;
    const auto jsonb = [&](const std::string& text) {
      if (text.empty()) return JswBytes{};
      const std::string_view bytes = json::write_jsonb(json::parse(text, arena), arena);
      return JswBytes{bytes.data(), bytes.size()};
    };
    JswRequest request{.function = query.function,
                       .schemas = {{"first", jsonb(query.first), constant}, {"second"}},
                       .options = {"options", jsonb(query.options)},
                       .count = 5,
                       .limits = limits};
    (query.has_document() ? request.document : request.schemas[1].jsonb) = jsonb(query.second);

    detail::ticks_left = 0;  // so that the first poll reaches the host
    std::string all;
    const auto add = [&](const JswBytes* cells, size_t count) {
      for (const JswBytes& cell : std::span(cells, count)) {
        all += cell.data == nullptr ? "|null" : "|" + std::string(cell.data, cell.size);
      }
    };
    do {
      const JswReply reply = jsw_call(&request, &site_);
      status = reply.status;
      all += reply.boolean ? "true" : "false";
      add(reply.cells, reply.cell_count);
      for (const JswWarning& warning : std::span(reply.warnings, reply.warning_count)) {
        add(warning.cells, JSW_REPORT_CELLS);
      }
      request.wants_next_row =
          query.function == JSW_WITNESSES && status == JSW_OK && reply.cell_count > 0;
    } while (request.wants_next_row);
    jsw_end_rows(site_);
    jsw_release_reply();
    return all;
  }

  JswLimits limits{.memory = SIZE_MAX, .stack = size_t{1} << 20, .spare_stack = kRoomy};
  bool constant = false;  // the first schema
  JswStatus status = JSW_OK;

 private:
  JswSite* site_ = nullptr;
};

std::string ask(const Query& query) { return Site().ask(query); }

std::string numbered(int number) { return R"({"const": )" + std::to_string(number) + "}"; }

const std::vector<std::string> kSchemas = {
    R"({"nullable": true})",
    R"({"type": "number", "exclusiveMinimum": 1e30, "multipleOf": 0.7})",
    R"({"type": "string", "pattern": "^[a-f]{3}-\\d+$", "minLength": 6, "not": {"const": "a"}})",
    R"({"type": "string", "minLength": 3, "maxLength": 2})",
    R"({"type": "array", "uniqueItems": true, "minItems": 3, "items": {"enum": [1, "a", [], 4]}})",
    R"({"type": "object", "required": ["next"], "patternProperties": {"^x": {"type": "null"}},
        "properties": {"next": {"anyOf": [{"$ref": "#"}, {"type": "boolean"}]}}})",
    R"({"oneOf": [{"type": "integer"}, {"minimum": 2}, {"$ref": "urn:name"}]})",
    R"({"properties": {"a": {"type": "no such type"}}})"};

std::vector<Query> all_queries() {
  std::vector<Query> queries;
  for (const char* options : {"{}", R"({"draft": "4", "refs": {"urn:name": {"maxLength": 2}}})"}) {
    for (const std::string& first : kSchemas) {
      for (const JswFunction function :
           {JSW_WITNESS, JSW_IS_EMPTY, JSW_NEGATE, JSW_ALGEBRA, JSW_ANALYZE, JSW_LINT,
            JSW_WITNESSES, JSW_CLOSE, JSW_BUNDLE, JSW_SIMPLIFY, JSW_COMPONENTS}) {
        queries.push_back({function, first, "", options});
      }
      for (const JswFunction function :
           {JSW_INCLUDES, JSW_COUNTEREXAMPLE, JSW_EQUIVALENT, JSW_OVERLAPS, JSW_VALIDATES,
            JSW_COMPARE, JSW_DIFF, JSW_ERRORS, JSW_ASSERT_VALID, JSW_CHANGES,
            JSW_ASSERT_COMPATIBLE}) {
        for (const std::string& second : kSchemas) {
          queries.push_back({function, first, second, options});
        }
      }
    }
  }
  return queries;
}

class Api : public testing::Test {
 protected:
  Api() {
    jsw_cache_reset();
    jsw_cache_resize(kRoomy);
  }
};

TEST_F(Api, RepliesAreTheSameWithTheCacheOffColdWarmOrTinyAndInAnyOrder) {
  std::vector<std::pair<Query, std::string>> expected;
  jsw_cache_resize(0);
  for (const Query& query : all_queries()) expected.emplace_back(query, ask(query));
  EXPECT_EQ(jsw_cache_stats().bytes, 0);
  EXPECT_EQ(jsw_cache_stats().hits, 0);

  std::mt19937 random(1);
  for (const size_t capacity : {kRoomy, kRoomy, size_t{30'000}, size_t{5'000}}) {
    jsw_cache_resize(capacity);
    std::shuffle(expected.begin(), expected.end(), random);
    Site sites[2];  // by the number of schemas, which is fixed at a site
    for (const auto& [query, reply] : expected) {
      const bool has_two = !query.second.empty() && !query.has_document();
      ASSERT_EQ(random() % 2 == 0 ? ask(query) : sites[has_two].ask(query), reply)
          << query.function << query.first << query.second << capacity;
      ASSERT_LE(jsw_cache_stats().bytes, capacity);
    }
    EXPECT_EQ(jsw_cache_stats().evictions > 0, capacity != kRoomy);
  }
}

TEST_F(Api, OneSchemaComparedWithAThousandIsPreparedOnce) {
  for (int i = 0; i < 1000; ++i) {
    ASSERT_EQ(ask({JSW_INCLUDES, numbered(i), R"({"maximum": 499})"}), i < 500 ? "true" : "false");
  }
  EXPECT_EQ(jsw_cache_stats().misses, 1001);
  EXPECT_EQ(jsw_cache_stats().hits, 999);
  EXPECT_EQ(jsw_cache_stats().entries, 1001);
}

TEST_F(Api, TheLeastRecentlyUsedGoesFirst) {
  const auto use = [](int number) {
    const int64_t hits = jsw_cache_stats().hits;
    ask({JSW_VALIDATES, numbered(number), "1"});
    return jsw_cache_stats().hits > hits;
  };
  for (const int number : {1, 2, 3, 1}) use(number);
  jsw_cache_resize(jsw_cache_stats().bytes);
  EXPECT_FALSE(use(4));
  EXPECT_EQ(jsw_cache_stats().evictions, 1);
  EXPECT_TRUE(use(1));
  EXPECT_TRUE(use(3));
  EXPECT_FALSE(use(2));
}

TEST_F(Api, AnswersAboutPairsPushOutNoSchema) {
  constexpr int kCount = 12;
  for (int i = 0; i < kCount; ++i) ask({JSW_VALIDATES, numbered(i), "1"});
  jsw_cache_resize(jsw_cache_stats().bytes + 5000);
  for (int i = 0; i < kCount * kCount; ++i) {
    ask({JSW_COMPARE, numbered(i / kCount), numbered(i % kCount)});
  }
  EXPECT_EQ(jsw_cache_stats().evictions, 0);
  EXPECT_EQ(jsw_cache_stats().misses, kCount);
}

TEST_F(Api, SummariesChangeNoReply) {
  const std::string doubled = R"({"pattern": "^(a+)\\1$", "type": ["string", "array"]})";
  std::vector<std::string> schemas = kSchemas;
  schemas.insert(schemas.end(), {doubled, R"({"pattern": "^(aa)+$"})", "false",
                                 R"({"type": "array", "minItems": 1e9})"});
  const auto all_pairs = [&] {
    std::vector<std::string> replies;
    for (const JswFunction function : {JSW_INCLUDES, JSW_OVERLAPS, JSW_COUNTEREXAMPLE}) {
      for (const std::string& first : schemas) {
        for (const std::string& second : schemas) replies.push_back(ask({function, first, second}));
      }
    }
    return replies;
  };
  const auto with_summaries = all_pairs();
  jsw_cache_resize(0);
  EXPECT_EQ(all_pairs(), with_summaries);
}

TEST_F(Api, ASchemaLargerThanTheCacheEvictsNothing) {
  jsw_cache_resize(20'000);
  ask({JSW_VALIDATES, numbered(1), "1"});
  EXPECT_EQ(ask({JSW_VALIDATES, R"({"title": ")" + std::string(20'000, 'x') + "\"}", "1"}), "true");
  EXPECT_EQ(jsw_cache_stats().entries, 1);
  EXPECT_EQ(jsw_cache_stats().evictions, 0);
}

TEST_F(Api, LargeRefsAreHeldOnce) {
  constexpr size_t kLarge = 200'000;
  const std::string options =
      R"({"refs": {"urn:a": {"minimum": 10, "title": ")" + std::string(kLarge, 'x') + "\"}}}";
  for (int i = 0; i < 20; ++i) {
    const std::string schema = R"({"$ref": "urn:a", "maximum": )" + std::to_string(i) + "}";
    EXPECT_EQ(ask({JSW_VALIDATES, schema, "10", options}), i >= 10 ? "true" : "false");
  }
  EXPECT_EQ(jsw_cache_stats().entries, 20);
  EXPECT_GT(jsw_cache_stats().bytes, kLarge);
  EXPECT_LT(jsw_cache_stats().bytes, 2 * kLarge);

  // Its schemas would keep it alive, so they go when it does.
  jsw_cache_resize(kLarge);
  EXPECT_EQ(jsw_cache_stats().entries, 0);
}

TEST_F(Api, AConstantIsNotLookedAtAgainUntilAReset) {
  jsw_cache_resize(0);
  Site site;
  site.constant = true;
  EXPECT_EQ(site.ask({JSW_VALIDATES, "true", "1"}), "true");
  EXPECT_EQ(site.ask({JSW_VALIDATES, "false", "1"}), "true");
  jsw_cache_reset();
  EXPECT_EQ(site.ask({JSW_VALIDATES, "false", "1"}), "false");
}

int64_t polls = 0;
int64_t fatal_poll = 0;

// Has itself called at every poll, and interrupts at one of them.
bool count_poll() {
  detail::ticks_left = 0;
  return ++polls == fatal_poll;
}

std::string ask_polled(Site& site, const Query& query, int64_t interrupt_at = 0) {
  polls = 0;
  fatal_poll = interrupt_at;
  site.limits.interrupted = count_poll;
  return site.ask(query);
}

TEST_F(Api, AVerdictFollowedByItsDocumentIsSolvedOnce) {
  const auto work = [](JswFunction function) {
    Site site;
    ask_polled(site, {function, kSchemas[5], kSchemas[4]});
    return polls;
  };
  const int64_t lookup = (work(JSW_INCLUDES), work(JSW_INCLUDES));
  const int64_t after_verdict = work(JSW_COUNTEREXAMPLE);
  EXPECT_EQ(work(JSW_COUNTEREXAMPLE), lookup);

  jsw_cache_reset();
  work(JSW_OVERLAPS);  // prepares the schemas, and answers another question
  EXPECT_LT(after_verdict, work(JSW_COUNTEREXAMPLE));
}

TEST_F(Api, ASchemaInManyPairsIsNotSolvedForEach) {
  std::vector<int64_t> work;
  for (int i = 0; i < 20; ++i) {
    Site site;
    EXPECT_EQ(ask_polled(site, {JSW_INCLUDES, kSchemas[5], numbered(i)}), "false");
    work.push_back(polls);
  }
  EXPECT_LT(3 * work.back(), work[1]);
}

// Makes a call fail at each step in turn, until fail_at(site, query, step) lets it through. Every
// failure must be reported as `status`, leave no wrong answer behind, and leak nothing.
template <class FailAt>
void expect_clean_failures(JswStatus status, FailAt fail_at) {
  for (size_t i = 1; i + 2 < kSchemas.size(); ++i) {
    const Query query{JSW_COUNTEREXAMPLE, kSchemas[i], kSchemas[i + 1],
                      R"({"refs": {"urn:name": {}}})"};
    const std::string expected = ask(query);
    jsw_cache_reset();
    const int64_t memory = memory_in_use();
    bool failed = true;
    int64_t step = 0;
    while (failed) {
      {
        Site site;
        step += 1 + step / 100;
        fail_at(site, query, step);
        failed = site.status != JSW_OK;
        ASSERT_TRUE(!failed || site.status == status) << query.first << " at " << step;
        site.limits = Site().limits;
        ASSERT_EQ(site.ask(query), expected) << query.first << " at " << step;
      }
      jsw_cache_reset();
      ASSERT_EQ(memory_in_use(), memory) << query.first << " at " << step;
    }
    EXPECT_GT(step, 10);
  }
}

TEST_F(Api, AnInterruptAtAnyPollLeavesNothingBehind) {
  expect_clean_failures(JSW_INTERRUPTED, ask_polled);
}

TEST_F(Api, RunningOutOfMemoryAtAnyPointLeavesNothingBehind) {
  expect_clean_failures(JSW_TOO_LARGE, [](Site& site, const Query& query, int64_t step) {
    site.limits.memory = 16 * step;
    site.ask(query);
  });
}

TEST_F(Api, NoFunctionAnswersOtherwiseForWantOfMemory) {
  for (const JswFunction function : {JSW_DIFF, JSW_CHANGES, JSW_LINT, JSW_WITNESSES, JSW_CLOSE,
                                     JSW_SIMPLIFY, JSW_COMPONENTS, JSW_ERRORS}) {
    const bool has_two = function == JSW_DIFF || function == JSW_CHANGES || function == JSW_ERRORS;
    const Query query{function, kSchemas[5], has_two ? kSchemas[2] : ""};
    const std::string expected = ask(query);
    Site site;
    site.limits.memory = 1000;
    for (; jsw_cache_reset(), site.ask(query) != expected;
         site.limits.memory += site.limits.memory / 30) {
      ASSERT_EQ(site.status, JSW_TOO_LARGE) << function << " in " << site.limits.memory;
      ASSERT_EQ(ask(query), expected) << function << " after " << site.limits.memory;
    }
  }
}

TEST_F(Api, ASurveyObeysTheHostsInterrupt) {
  Site site;
  ask_polled(site, {JSW_ANALYZE, kSchemas[5]}, 1);
  EXPECT_EQ(site.status, JSW_INTERRUPTED);
}

TEST_F(Api, AnotherUserOfGmpKeepsItsAllocator) {
  static int calls = 0;
  const auto allocate = +[](size_t size) { return ++calls, std::malloc(size); };
  mp_set_memory_functions(allocate, nullptr, nullptr);
  EXPECT_EQ(ask({JSW_VALIDATES, R"({"multipleOf": 7e-40})", "7e40"}), "true");
  EXPECT_EQ(calls, 0);

  void* (*in_force)(size_t) = nullptr;
  mp_get_memory_functions(&in_force, nullptr, nullptr);
  EXPECT_EQ(in_force, allocate);
  mp_set_memory_functions(nullptr, nullptr, nullptr);
}

}  // namespace
}  // namespace jsw::api
