#include "api/reply.h"

#include <string>
#include <utility>

#include "api/failure.h"

namespace jsw::api {
namespace {

JswStatus status_of(Fault fault) {
  switch (fault) {
    case Fault::Invalid:
      return JSW_INVALID;
    case Fault::BadSyntax:
      return JSW_BAD_SYNTAX;
    case Fault::BadEncoding:
      return JSW_BAD_ENCODING;
    case Fault::Untranslatable:
      return JSW_UNTRANSLATABLE;
    case Fault::CheckViolation:
      return JSW_CHECK_VIOLATION;
    case Fault::Unsupported:
      return JSW_UNSUPPORTED;
    case Fault::TooLarge:
    case Fault::OutOfMemory:
      return JSW_TOO_LARGE;
    case Fault::TooDeep:
      return JSW_TOO_DEEP;
    case Fault::Interrupted:
      return JSW_INTERRUPTED;
    case Fault::Internal:
      break;
  }
  return JSW_INTERNAL;
}

void add_report(Table& cells, const Error& error, const JswRequest& request) {
  const std::string place = error.detail.empty() ? place_of(error, request) : "";
  cells.add_text(error.message);
  cells.add_text_or_null(place.empty() ? error.detail : "In " + place + ".");
  cells.add_text_or_null(error.hint);
}

}  // namespace

JswReply Reply::hold(JswStatus status, Answer answer, const Call& call) {
  JswReply reply{status, answer.boolean};
  if (answer.table != nullptr) {
    table_ = std::move(answer.table);
    reply.cells = table_->cells().data();
    reply.cell_count = table_->cells().size();
  }
  if (!call.warnings().empty() && !jsw_is_survey(call.request().function)) {
    hold_warnings(call);
    reply.warnings = warnings_->list.data();
    reply.warning_count = warnings_->list.size();
  }
  return reply;
}

JswReply Reply::hold(const Error& error, const Call& call) {
  auto cells = std::make_shared<Table>();
  add_report(*cells, error, call.request());
  return hold(status_of(error.fault), {.table = cells}, call);
}

[[gnu::noinline]] void Reply::hold_warnings(const Call& call) {
  warnings_ = std::make_unique<Reports>();
  auto& [words, list] = *warnings_;
  for (const Warning& warning : call.warnings()) add_report(words, warning.report, call.request());
  for (const auto& [kind, report] : call.warnings()) {
    list.push_back({static_cast<int>(kind), argument_of(report, call.request()),
                    &words.cells()[list.size() * JSW_REPORT_CELLS]});
  }
}

}  // namespace jsw::api
