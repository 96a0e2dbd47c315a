// The functions on documents, from YAML text to lines of text.
#pragma once

#include <string>
#include <vector>

#include "documents/documents.h"
#include "json/parsing/parsing.h"
#include "json/text.h"
#include "schema/validation/validator.h"

namespace jsw::documents {

using Lines = std::vector<std::string>;

struct Versions {
  Versions(std::string_view old_text, std::string_view new_text, std::string_view given = "{}")
      : documents{json::parse_text(old_text, arena), json::parse_text(new_text, arena)},
        options(schema::read_options(json::parse_text(given, arena))),
        rows(changes(documents[0], documents[1], options, arena)) {}

  // "POST /bikes: breaking", sorted.
  Lines impacts() const {
    Lines lines;
    for (const Change& row : rows)
      lines.push_back(row.name + ": " + std::string(impact_name(row.impact)));
    std::ranges::sort(lines);
    return lines;
  }

  std::string example(size_t row) const { return json::to_text(rows.at(row).example.value()); }

  // Whether the row's example is valid under the component of that side, read with no options.
  bool accepts(int side, const Change& row) {
    auto& listed = listed_.at(side);
    if (listed.empty()) listed = components(documents.at(side), options, arena);
    const auto component = std::ranges::find(listed, row.name, &Component::name);
    return component != listed.end() &&
           validates(schema::Schema(component->schema.value(), {}), row.example.value());
  }

  Arena arena;
  std::array<json::Value, 2> documents;
  schema::Options options;
  std::vector<Change> rows;

 private:
  std::array<std::vector<Component>, 2> listed_;
};

}  // namespace jsw::documents
