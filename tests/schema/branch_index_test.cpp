// That leaving out branches by their tag changes no verdict.
#include "schema/branch_index.h"

#include <gtest/gtest.h>

#include <random>

#include "json/jsonb.h"
#include "schema/texts.h"
#include "support/random_schema.h"

namespace jsw::schema {
namespace {

constexpr std::string_view kTags[] = {R"("a")", R"("b")", R"("c")", "1",
                                      "1.0",    "null",   "[1]",    "{}"};

// Unions and lists of conditions, whose branches state their tags in many ways or not at all.
class TaggedSchemas {
 public:
  explicit TaggedSchemas(uint64_t seed) : random_(seed) {}

  std::string schema() {
    const std::string keyword = pick({"anyOf", "oneOf", "allOf"});
    std::string branches;
    for (int left = 4 + below(4); left > 0; --left) {
      branches += keyword == "allOf" && below(8) > 0 ? conditional() : branch();
      if (left > 1) branches += ',';
    }
    return R"({"$defs": {"base": )" + tagged() + R"(, "rule": )" + rule("then") + "}," +
           pick({"", R"("unevaluatedProperties": false,)"}) + '"' + keyword + "\": [" + branches +
           "]}";
  }

 private:
  int below(int limit) { return static_cast<int>(random_() % limit); }
  std::string pick(std::initializer_list<std::string> texts) {
    return texts.begin()[below(static_cast<int>(texts.size()))];
  }
  std::string tag() { return std::string(kTags[below(std::size(kTags))]); }
  std::string values() {
    return pick({R"({"const": )" + tag() + '}', R"({"enum": [)" + tag() + ',' + tag() + "]}"});
  }
  std::string tagged() {
    return R"({"properties": {"kind": )" + values() + pick({"", R"(, "v": )" + values()}) + '}' +
           pick({"", R"(, "required": ["kind"])"}) + '}';
  }
  std::string branch() {
    return pick({tagged(), tagged(), tagged(), R"({"required": ["v"]})",
                 R"({"$ref": "#/$defs/base", "allOf": [)" + tagged() + "]}",
                 R"({"not": )" + tagged() + '}',
                 R"({"anyOf": [)" + tagged() + ',' + tagged() + "]}"});
  }
  std::string rule(const std::string& arm) {
    return R"({"if": )" + tagged() + ", \"" + arm + R"(": {"properties": {"v": )" + values() +
           "}}}";
  }
  std::string conditional() {
    return pick(
        {rule("then"), rule("then"), rule("then"), rule("else"), R"({"$ref": "#/$defs/rule"})"});
  }

  std::mt19937_64 random_;
};

std::vector<std::string> tagged_objects() {
  std::vector<std::string> texts{"{}", R"({"v": 1})", R"({"kind": "other"})", "[]"};
  for (const std::string_view kind : kTags) {
    const std::string start = R"({"kind": )" + std::string(kind);
    texts.push_back(start + '}');
    for (const std::string_view v : kTags)
      texts.push_back(start + R"(, "v": )" + std::string(v) + '}');
  }
  return texts;
}

// The second schema is new for each document, so it has no index.
TEST(BranchIndex, ChangesNoVerdict) {
  const std::vector<std::string> documents = tagged_objects();
  testing::for_each_seed(150, [&](uint64_t seed) {
    const std::string text = TaggedSchemas(seed).schema();
    Prepared prepared(text);
    for (const std::string& document : documents) {
      Arena bytes;
      const json::Value value = prepared.parse(document);
      ASSERT_EQ(validates_jsonb(prepared.schema, json::write_jsonb(value, bytes)),
                validates(Schema(prepared.schema.document(), {}), value))
          << text << document;
    }
  });
}

TEST(BranchIndex, GoesByTheMemberThatTellsBranchesApart) {
  const auto branch = [](const std::string& kinds) {
    return R"({"properties": {"api": {"const": 2}, "kind": {"enum": [)" + kinds + "]}}},";
  };
  Prepared prepared(R"({"oneOf": [)" + branch("1, 1.0") + branch("2") + "true," + branch("3, 1") +
                    branch("4") + "false]}");
  const Keyword& keyword = prepared.schema.root().keywords[0];
  const BranchIndex index(keyword);
  const auto positions = [&](std::string_view document) {
    std::string found;
    for (const Edge& edge : index.suiting(prepared.parse(document)))
      found += Schema::pointer(*edge.schema).back();
    return found;
  };
  EXPECT_EQ(positions(R"({"api": 2, "kind": 1})"), "0235");
  EXPECT_EQ(positions(R"({"api": 2, "kind": 9})"), "25");
  EXPECT_EQ(positions(R"({"api": 2})"), "012345");
}

}  // namespace
}  // namespace jsw::schema
