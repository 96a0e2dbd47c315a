#include <algorithm>

#include "base/utf8.h"
#include "documents/comparing/comparison.h"
#include "documents/documents.h"
#include "json/text.h"

namespace jsw::documents {
namespace {

constexpr size_t kListedChanges = 5;
constexpr size_t kLongestExample = 300;

bool is_rejected(Impact impact, const schema::Options& options) {
  switch (impact) {
    case Impact::Breaking:
    case Impact::Unknown:
      return true;
    case Impact::Undeclared:
      return !options.declared_members;
    case Impact::Format:
      return options.formats;
    case Impact::Safe:
      break;
  }
  return false;
}

// POST /bikes (breaking) at "/components/...": enum value "blue" was removed, as in {...}
std::string line_for(const Change& change, const schema::Options& options) {
  std::string line = change.name + (change.name.empty() ? "(" : " (");
  line += std::string(impact_name(change.impact)) + ") at " + json::quoted(change.schema_path) +
          ": " + change.message;
  if (!change.example || options.redact) return line;
  const std::string example = json::to_text(*change.example);
  size_t end = std::min(example.size(), kLongestExample);
  while (is_continuation_byte(example[end])) --end;
  return line + ", as in " + example.substr(0, end) + (end < example.size() ? "..." : "");
}

}  // namespace

std::string_view impact_name(Impact impact) {
  switch (impact) {
    case Impact::Breaking:
      return "breaking";
    case Impact::Undeclared:
      return "undeclared";
    case Impact::Format:
      return "format";
    case Impact::Unknown:
      return "unknown";
    case Impact::Safe:
      return "safe";
  }
  return {};
}

std::vector<Change> changes(json::Value old_document, json::Value new_document,
                            const schema::Options& options, Arena& arena, Warnings* warnings) {
  return compare_documents({old_document, new_document}, options, true, arena, warnings);
}

void assert_compatible(json::Value old_document, json::Value new_document,
                       const schema::Options& options, Warnings* warnings) {
  Arena arena;
  auto rejected = compare_documents({old_document, new_document}, options, false, arena, warnings);
  std::erase_if(rejected,
                [&](const Change& change) { return !is_rejected(change.impact, options); });
  if (rejected.empty()) return;
  // What is certain comes first, and what an option would let pass comes last.
  std::ranges::stable_sort(rejected, {}, [](const Change& change) {
    poll();
    return std::pair(change.impact == Impact::Undeclared, change.impact != Impact::Breaking);
  });

  Error error(Fault::CheckViolation, "the new document is not compatible with the old one",
              "schema_changes lists every change.");
  for (size_t i = 0; i < std::min(rejected.size(), kListedChanges); ++i) {
    error.detail += (i > 0 ? "\n" : "") + line_for(rejected[i], options);
  }
  if (rejected.size() > kListedChanges) {
    error.detail += "\n... and " + std::to_string(rejected.size() - kListedChanges) + " more";
  }
  if (rejected.back().impact == Impact::Undeclared) {
    error.hint +=
        R"( If documents hold only the members that their schema declares, the option {"members": "declared"} lets undeclared changes pass.)";
  }
  throw std::move(error);
}

}  // namespace jsw::documents
