#include "json/pointer.h"

#include <gtest/gtest.h>

#include "json/text.h"

namespace jsw::json {
namespace {

TEST(Pointer, LeadsBackToWhatItWasBuiltFrom) {
  Arena arena;
  const Value document = parse(R"({"a/~1": [4, {"": 5}]})", arena);
  std::string pointer;
  append_token(pointer, "a/~1");
  append_token(pointer, 1);
  append_token(pointer, "");
  EXPECT_EQ(pointer, "/a~1~01/1/");
  ASSERT_NE(follow(document, pointer), nullptr);
  EXPECT_EQ(to_text(*follow(document, pointer)), "5");
  EXPECT_EQ(follow(document, ""), &document);
}

TEST(Pointer, NamesNothingWhenMalformedOrOutOfRange) {
  Arena arena;
  const Value document = parse(R"({"a": [4, 5]})", arena);
  for (const char* pointer : {"a", "/b", "/a/2", "/a/01", "/a/-", "/a/", "/a/1x", "/a/0/0"}) {
    EXPECT_EQ(follow(document, pointer), nullptr) << pointer;
  }
}

}  // namespace
}  // namespace jsw::json
