#pragma once

#include <gtest/gtest.h>

#include "diff/versions.h"
#include "json/pointer.h"
#include "questions/decide.h"
#include "support/prepared.h"

namespace jsw::diff {

using testing::Prepared;
using Rows = std::vector<std::string>;

// A diff whose rows are checked against all that they promise.
struct Checked {
  Checked(std::string_view old_text, std::string_view new_text, std::string_view options = "{}")
      : before(old_text, options),
        after(new_text, options),
        rows(diff(before.schema, after.schema, arena)) {
    check(Change::Narrowed, before.schema, after.schema);
    check(Change::Widened, after.schema, before.schema);
  }

  void check(Change change, const schema::Schema& accepting, const schema::Schema& rejecting) {
    const bool has_row = std::ranges::find(rows, change, &Difference::change) != rows.end();
    const questions::Question question{
        .first = &accepting, .second = &rejecting, .is_produced = true};
    bool is_populated = true;  // a direction that is undecided has rows too
    refusal_of([&] { is_populated = questions::decide(question, arena).populated; });
    EXPECT_EQ(has_row, is_populated);
    const json::Value document = rejecting.document();
    for (const Difference& row : rows) {
      if (row.change != change) continue;
      EXPECT_NE(json::follow(document, row.schema_path), nullptr) << row.schema_path;
      if (!row.example) continue;
      EXPECT_TRUE(questions::answers(question, *row.example)) << row.message;
      EXPECT_NE(json::follow(*row.example, row.instance_path), nullptr) << row.instance_path;
    }
  }

  Arena arena;
  Prepared before;
  Prepared after;
  std::vector<Difference> rows;
};

// Each row as "-" for narrowed or "+", its two paths and its message.
inline Rows rows_of(std::string_view old_text, std::string_view new_text,
                    std::string_view options = "{}") {
  const Checked checked(old_text, new_text, options);
  Rows rows;
  for (const Difference& row : checked.rows) {
    rows.push_back((row.change == Change::Narrowed ? "-#" : "+#") + row.instance_path + " #" +
                   row.schema_path + ' ' + row.message);
  }
  return rows;
}

}  // namespace jsw::diff
