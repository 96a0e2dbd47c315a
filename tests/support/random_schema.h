// Seeded random schemas over every keyword, with negation and recursion, and a small universe of
// documents made of the same few names and values, so that the schemas can tell them apart.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <initializer_list>
#include <iostream>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "base/budget.h"
#include "base/error.h"
#include "json/text.h"

namespace jsw::testing {

// How many cases a property test tries, and from which seed. JSW_SCALE multiplies the first, and
// JSW_SEED sets the second.
inline uint64_t scaled(uint64_t cases) {
  const char* scale = std::getenv("JSW_SCALE");
  return scale != nullptr ? cases * std::stoull(scale) : cases;
}
inline uint64_t first_seed() {
  const char* seed = std::getenv("JSW_SEED");
  return seed != nullptr ? std::stoull(seed) : 1;
}

// Calls check(seed) for each case, up to the first that fails. The problem is exponential, so a
// long run may give up on one case in 20,000, by the work done. A run of the default size may not.
template <class Check>
void for_each_seed(uint64_t cases, Check check) {
  const uint64_t first = first_seed();
  uint64_t spare = scaled(cases) / 20'000;
  for (uint64_t seed = first; seed < first + scaled(cases); ++seed) {
    SCOPED_TRACE("JSW_SEED=" + std::to_string(seed));
    static int polls_left = 0;
    polls_left = 50'000;
    const BudgetScope budget({.interrupted = [] { return --polls_left < 0; }});
    try {
      check(seed);
    } catch (const Error& error) {
      ASSERT_TRUE(error.fault == Fault::Interrupted && spare-- > 0) << error.what();
      std::cout << "gave up on JSW_SEED=" << seed << std::endl;
    }
    if (::testing::Test::HasFailure()) return;
  }
}

// Every choice is drawn in a statement of its own, so that all compilers give the same schemas.
class RandomSchemas {
 public:
  // With `change` above zero, that one of the choices falls otherwise: a near copy of the schema.
  explicit RandomSchemas(uint64_t seed, int change = 0) : random_(seed), change_(change) {}

  // The text of a valid 2020-12 schema, in which older spellings occur too.
  std::string schema() {
    theme_ = static_cast<Theme>(below(5));
    definitions_ = below(2) == 0 ? 0 : 1 + below(3);
    std::string text = R"({"$id":"urn:root","$dynamicAnchor":"node","$defs":{)";
    for (int at = 0; at < definitions_; ++at) {
      text += (at > 0 ? ",\"d" : "\"d") + std::to_string(at) + "\":";
      text += subschema(2, at);
    }
    // The dynamic scope turns this resource's reference back to the root.
    text += definitions_ > 0 ? "," : "";
    text += R"("tree":{"$id":"urn:tree","$dynamicAnchor":"node","items":{"$dynamicRef":"#node"},)"
            R"("properties":{"a":{"$dynamicRef":"#node"}}}},)";
    return text + keywords(3, definitions_, 2 + below(3)) + "}";
  }

  int choices() const { return choices_; }

 private:
  enum class Theme : uint8_t { Mixed, Scalars, Arrays, Objects, Containers };
  using Words = std::initializer_list<const char*>;

  int below(int limit) {
    const uint64_t drawn = random_() + (++choices_ == change_ ? 1 : 0);
    return static_cast<int>(drawn % limit);
  }
  std::string pick(Words words) { return words.begin()[below(static_cast<int>(words.size()))]; }
  std::string name() { return pick({R"("a")", R"("a")", R"("b")", R"("b")", R"("ab")", R"("c")"}); }
  std::string count() { return pick({"0", "1", "1", "2", "2", "3"}); }
  std::string number() { return pick({"-1", "0", "0.5", "1", "2", "3"}); }
  std::string pattern() {
    return pick({R"("a")", R"("^a")", R"("b$")", R"("^[ab]$")", R"("^(ab)*$")", R"("^a+$")",
                 R"p("^(?!a)")p", R"p("(?<=a)b")p", R"("\\bb")", R"("^.?$")", R"("^[a-c]{2}$")"});
  }
  std::string value() {
    return pick({"null", "true", "false", "0", "1", "1.0", "2", "0.5", R"("")", R"("a")", R"("b")",
                 R"("ab")", "[]", "[0]", "[0,1]", "[[]]", "{}", R"({"a":0})",
                 R"({"a":1,"b":"a"})"});
  }
  template <class Make>
  std::string list(int most, Make make) {
    std::string text = make();
    for (int more = below(most); more > 0; --more) text += "," + make();
    return text;
  }

  // Only definitions below `in_place` may be named without descending, which keeps recursion
  // guarded.
  std::string subschema(int depth, int in_place) {
    // Each subschema has a stream of its own, so that one changed choice leaves its siblings alone.
    const uint64_t seed = random_();
    const auto outer = std::exchange(random_, std::minstd_rand(seed * 2654435761U + 1));
    random_.discard(2);
    std::string text;
    if (below(9) == 0) {
      text = pick({"true", "false"});
    } else if (in_place > 0 && below(5) == 0) {
      text = "{" + reference(in_place) + "}";
    } else {
      text = "{" + keywords(depth, in_place, 1 + below(depth > 0 ? 3 : 2)) + "}";
    }
    random_ = outer;
    return text;
  }
  std::string guarded(int depth) { return subschema(depth - 1, definitions_ + 1); }

  std::string reference(int in_place) {
    const int target = below(in_place);
    if (target < definitions_) return R"("$ref":"#/$defs/d)" + std::to_string(target) + "\"";
    return pick(
        {R"("$ref":"#")", R"("$ref":"#")", R"("$dynamicRef":"#node")", R"("$ref":"urn:tree")"});
  }

  std::string keywords(int depth, int in_place, int how_many) {
    std::string text = keyword(depth, in_place);
    while (--how_many > 0) text += "," + keyword(depth, in_place);
    return text;
  }

  std::string keyword(int depth, int in_place) {
    const int roll = below(10);
    if (roll < 2) return any_type_keyword();
    if (depth > 0 && roll < 5) return logic_keyword(depth, in_place);
    Theme theme = theme_;
    if (theme == Theme::Mixed) theme = static_cast<Theme>(1 + below(3));
    if (theme == Theme::Containers) theme = static_cast<Theme>(2 + below(2));
    if (theme == Theme::Scalars || (depth == 0 && roll < 5)) return scalar_keyword();
    return theme == Theme::Arrays ? array_keyword(depth) : object_keyword(depth);
  }

  std::string any_type_keyword() {
    const int roll = below(6);
    if (roll == 0) return R"("const":)" + value();
    if (roll == 1) return R"("enum":[)" + list(4, [&] { return value(); }) + "]";
    if (roll < 4 && theme_ == Theme::Arrays) return R"("type":"array")";
    if (roll < 4 && theme_ == Theme::Objects) return R"("type":"object")";
    return R"("type":)" + pick({R"("null")", R"("boolean")", R"("integer")", R"("number")",
                                R"("string")", R"("array")", R"("object")", R"(["array","object"])",
                                R"(["boolean","null"])", R"(["integer","string"])"});
  }

  std::string logic_keyword(int depth, int in_place) {
    const auto branch = [&] { return subschema(depth - 1, in_place); };
    const int roll = below(8);
    if (roll < 2) return R"("not":)" + branch();
    if (roll == 2 && in_place > 0) return reference(in_place);
    if (roll == 3) {
      std::string text = R"("if":)" + branch();
      if (below(4) > 0) text += R"(,"then":)" + branch();
      return below(2) == 0 ? text : text + R"(,"else":)" + branch();
    }
    if (roll == 4 && theme_ != Theme::Arrays && theme_ != Theme::Scalars) {
      const std::string head = pick({R"("dependentSchemas":{)", R"("dependencies":{)"});
      const std::string key = name();
      return head + key + ":" + branch() + "}";
    }
    const std::string head = pick({R"("allOf":[)", R"("anyOf":[)", R"("oneOf":[)"});
    const std::string first = branch();
    return head + first + "," + list(3, branch) + "]";
  }

  std::string scalar_keyword() {
    const int roll = below(8);
    if (roll < 3) {
      const std::string head = pick(
          {R"("minimum":)", R"("maximum":)", R"("exclusiveMinimum":)", R"("exclusiveMaximum":)"});
      return head + number();
    }
    if (roll == 3) return R"("multipleOf":)" + pick({"0.5", "1", "1.5", "2", "3"});
    if (roll < 6) return R"("pattern":)" + pattern();
    const std::string head = pick({R"("minLength":)", R"("maxLength":)"});
    return head + count();
  }

  std::string array_keyword(int depth) {
    const int roll = below(depth > 0 ? 10 : 3);
    if (roll == 0) return R"("uniqueItems":true)";
    if (roll < 3) {
      const std::string head = pick({R"("minItems":)", R"("maxItems":)"});
      return head + count();
    }
    if (roll < 5) return R"("prefixItems":[)" + list(3, [&] { return guarded(depth); }) + "]";
    if (roll < 7) return R"("items":)" + guarded(depth);
    if (roll == 7) return R"("unevaluatedItems":)" + guarded(depth);
    std::string text = R"("contains":)" + guarded(depth);
    if (below(3) == 0) text += R"(,"minContains":)" + count();
    return below(3) > 0 ? text : text + R"(,"maxContains":)" + count();
  }

  std::string object_keyword(int depth) {
    const auto names = [&] { return "[" + list(2, [&] { return name(); }) + "]"; };
    const auto entry = [&](const std::string& key) { return key + ":" + guarded(depth); };
    const int roll = below(depth > 0 ? 13 : 5);
    if (roll < 2) return R"("required":)" + names();
    if (roll < 4) {
      const std::string head = pick({R"("minProperties":)", R"("maxProperties":)"});
      return head + count();
    }
    if (roll == 4) {
      const std::string key = name();
      return R"("dependentRequired":{)" + key + ":" + names() + "}";
    }
    if (roll < 8) return R"("properties":{)" + list(3, [&] { return entry(name()); }) + "}";
    if (roll < 10)
      return R"("patternProperties":{)" + list(2, [&] { return entry(pattern()); }) + "}";
    if (roll == 10)
      return R"("propertyNames":)" +
             (below(2) == 0 ? guarded(depth) : "{" + scalar_keyword() + "}");
    return entry(pick({R"("additionalProperties")", R"("unevaluatedProperties")"}));
  }

  std::minstd_rand random_;
  int change_;
  int choices_ = 0;
  Theme theme_ = Theme::Mixed;
  int definitions_ = 0;
};

// About 700 documents: scalars, and containers of up to four children and three levels.
inline std::vector<json::Value> small_universe(Arena& arena) {
  using Texts = std::vector<std::string>;
  Texts texts{"null",      "true",      "false",   "-2",     "-1",      "-0.5",     "0",
              "0.25",      "0.5",       "1",       "1.5",    "2",       "2.5",      "3",
              "4",         "6",         R"("")",   R"("a")", R"("b")",  R"("c")",   R"("aa")",
              R"("ab")",   R"("ba")",   R"("bb")", R"("-")", R"("cc")", R"("aab")", R"("a b")",
              R"("aaaa")", R"("abab")", "[]",      "{}"};
  const Texts children{"null",  "true", "0",  "1",   "0.5",       R"("a")",
                       R"("")", "[]",   "{}", "[0]", R"({"a":0})"};
  const Texts nested{"false",
                     "2",
                     "3",
                     "-1",
                     R"("b")",
                     R"("ab")",
                     "[[]]",
                     "[0,0]",
                     "[0,1]",
                     "[{}]",
                     "[[[]]]",
                     R"({"b":0})",
                     R"({"a":{}})",
                     R"({"a":0,"b":0})",
                     R"({"a":{"a":null}})"};
  const Texts few{"null", "0", "1", R"("a")", "[]"};
  const auto add = [&](std::initializer_list<std::string_view> parts) {
    std::string& text = texts.emplace_back();
    for (const std::string_view part : parts) text += part;
  };
  for (const Texts* group : {&children, &nested}) {
    for (const std::string& x : *group) {
      add({"[", x, "]"});
      for (const char* key : {"a", "b", "ab", "c", ""}) add({"{\"", key, "\":", x, "}"});
    }
  }
  for (const std::string& x : children) {
    for (const std::string& y : children) {
      add({"[", x, ",", y, "]"});
      add({R"({"a":)", x, R"(,"b":)", y, "}"});
    }
  }
  for (const std::string& x : few) {
    for (const std::string& y : few) {
      add({R"({"a":)", x, R"(,"ab":)", y, "}"});
      add({R"({"c":)", x, R"(,"ba":)", y, "}"});
      add({R"({"a":)", x, R"(,"b":)", y, R"(,"c":0})"});
      add({R"({"a":0,"b":)", x, R"(,"ab":)", y, R"(,"c":0})"});
      add({"[", x, ",", y, ",2,{}]"});
      for (const std::string& z : few) add({"[", x, ",", y, ",", z, "]"});
    }
  }
  std::vector<json::Value> documents;
  documents.reserve(texts.size());
  for (const std::string& text : texts) documents.push_back(json::parse(text, arena));
  return documents;
}

}  // namespace jsw::testing
