// The boundary between C and C++: it puts a call's limits in force, and turns every exception into
// a reply.
#include "api/api.h"

#include <chrono>
#include <optional>

#include "api/failure.h"
#include "api/functions.h"
#include "api/memory.h"
#include "api/survey.h"
#include "base/budget.h"

namespace jsw::api {
namespace {

using Clock = std::chrono::steady_clock;

// Why the running call may have to stop.
class Stop {
 public:
  Stop() = default;
  explicit Stop(const JswRequest& request) : host_(request.limits.interrupted) {
    if (request.timeout_microseconds > 0) {
      deadline_ = Clock::now() + std::chrono::microseconds(request.timeout_microseconds);
    }
  }

  bool is_due() {
    by_host_ = by_host_ || (host_ != nullptr && host_());
    return by_host_ || (deadline_ && Clock::now() >= *deadline_);
  }
  bool by_host() const { return by_host_; }

 private:
  bool (*host_)() = nullptr;
  std::optional<Clock::time_point> deadline_;
  bool by_host_ = false;
};

struct Backend {
  Backend() { reuse_freed_memory(); }
  Cache cache;
  Stop stop;
  std::shared_ptr<const Table> reply;
};

// Never destroyed: freeing the cache would only slow down the end of the process.
Backend& backend() {
  alignas(Backend) static char room[sizeof(Backend)];
  static auto* const instance = new (room) Backend;
  return *instance;
}

JswReply reply_with(JswStatus status, Answer answer) {
  const auto cells = answer.table ? answer.table->cells() : std::span<const JswBytes>();
  backend().reply = std::move(answer.table);
  return {status, answer.boolean, cells.data(), cells.size()};
}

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

JswReply reply_with(const Error& error, const JswRequest& request) {
  if (jsw_is_survey(request.function) && error.fault != Fault::Internal &&
      !backend().stop.by_host()) {
    return reply_with(JSW_OK, {.table = failed_survey(error, request)});
  }
  const std::string place = place_of(error, request);
  auto cells = std::make_shared<Table>();
  cells->add_text(error.message);
  cells->add_text_or_null(place.empty() ? "" : "In " + place + ".");
  cells->add_text_or_null(error.hint);
  return reply_with(status_of(error.fault), {.table = cells});
}

JswReply reply_to(const JswRequest& request, JswSite& site) {
  backend().stop = Stop(request);
  try {
    const BudgetScope budget({.interrupted = [] { return backend().stop.is_due(); },
                              .memory = request.limits.memory,
                              .stack = request.limits.stack,
                              .spare_stack = request.limits.spare_stack});
    Call call(request, site, backend().cache);
    return reply_with(JSW_OK, answer(call));
  } catch (...) {
    return reply_with(current_error(), request);
  }
}

// A schema builds its matchers when they are first used, so any call can make it grow.
void recount(const JswSite& site) {
  for (const auto& schema : site.schemas) {
    if (schema != nullptr) backend().cache.recount(*schema);
  }
}

}  // namespace
}  // namespace jsw::api

using jsw::api::backend;
using jsw::api::GmpAllocator;

JswReply jsw_call(const JswRequest* request, JswSite** site) {
  static constexpr char kNoMemory[] = "out of memory";
  static constexpr JswBytes kNoMemoryCells[JSW_ERROR_CELLS] = {{kNoMemory, sizeof kNoMemory - 1}};
  JswReply reply{JSW_TOO_LARGE, false, kNoMemoryCells, JSW_ERROR_CELLS};
  const GmpAllocator gmp;
  jsw_release_reply();
  const int64_t memory_before = jsw::memory_in_use();
  try {
    if (*site == nullptr) *site = new JswSite;
    reply = jsw::api::reply_to(*request, **site);
  } catch (...) {
    // There was not even memory to describe the failure, and `reply` says so already.
  }
  if (*site != nullptr && jsw::memory_in_use() != memory_before) jsw::api::recount(**site);
  backend().cache.trim();
  return reply;
}

void jsw_release_reply(void) { backend().reply = nullptr; }

void jsw_release_site(JswSite* site) {
  const GmpAllocator gmp;
  delete site;
  // Not after each call, since the next row is likely to need as much.
  jsw::api::return_freed_memory();
}

JswCacheStats jsw_cache_stats(void) { return backend().cache.stats(); }

void jsw_cache_reset(void) {
  const GmpAllocator gmp;
  backend().cache.reset();
  jsw::api::return_freed_memory();
}

void jsw_cache_resize(size_t bytes) {
  const GmpAllocator gmp;
  backend().cache.resize(bytes);
  jsw::api::return_freed_memory();
}
