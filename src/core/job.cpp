#include "core/job.hpp"

#include <algorithm>
#include <chrono>
#include <future>
#include <mutex>
#include <system_error>
#include <utility>

#include "core/cancel.hpp"
#include "core/json.hpp"
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "core/platform.hpp"
#include "core/spelling.hpp"

namespace marzipan {
namespace {

using Job = std::function<void(const Execution&)>;

// R and Python may be entered only from their own thread. So the job goes to another, while this
// one passes on its progress and asks whether to stop.
void watch(const Context& context, int threads, const Job& job) {
  constexpr std::chrono::milliseconds kInterval(50);
  std::atomic<bool> stopping = false;
  std::mutex mutex;
  std::vector<std::pair<std::string, double>> news;
  const auto take_news = [&] {
    const std::scoped_lock lock(mutex);
    return std::exchange(news, {});
  };
  const Progress post = [&](std::string_view stage, double done) {
    stop_if_cancelled();
    const std::scoped_lock lock(mutex);
    news.emplace_back(stage, done);
  };
  if (context.cancelled && context.cancelled()) throw Cancelled();
  std::future<void> outcome = std::async(std::launch::async, [&] {
    const CancelScope scope(&stopping);
    job({.threads = threads, .progress = post});
  });
  try {
    for (bool has_ended = false; !has_ended;) {
      has_ended = outcome.wait_for(kInterval) == std::future_status::ready;
      for (const auto& [stage, done] : take_news()) {
        if (context.progress) context.progress(stage, done);
      }
      if (!has_ended && context.cancelled && context.cancelled()) throw Cancelled();
    }
  } catch (...) {
    stopping = true;
    outcome.wait();
    throw;
  }
  outcome.get();
}

// Each thread takes address space for its stack, and LLVM's OpenMP aborts if it cannot start one.
int threads_that_fit(int wanted) {
  constexpr std::size_t kBytesPerThread = 16 << 20;
  if (!platform::memory_is_capped()) return wanted;
  return static_cast<int>(std::clamp<std::size_t>(usable_memory() / kBytesPerThread, 1, wanted));
}

template <class Error>
[[noreturn]] void rethrow_spelled(const Error& error, Spelling spelling) {
  const std::string message = respelled(error.what(), spelling);
  if (message == error.what()) throw;
  throw Error(message);
}

}  // namespace

void supervise(const Context& context, const Job& job) {
  if (context.threads < 0) throw InputError("the number of threads must be 0 or more");
  const int threads = threads_that_fit(thread_count(context.threads));
  try {
    if (context.team != nullptr) return job({threads, context.team, context.progress});
    if (context.progress || context.cancelled) return watch(context, threads, job);
    job({threads});
  } catch (const InputError& error) {
    rethrow_spelled(error, context.spelling);
  } catch (const Json::exception& error) {
    throw InputError(std::string("the result is damaged (") + error.what() + "); make it again");
  } catch (const std::system_error&) {
    throw;
  } catch (const SharedFailure& error) {
    rethrow_spelled(error, context.spelling);
  } catch (const std::runtime_error& error) {
    rethrow_spelled(error, context.spelling);
  }
}

}  // namespace marzipan
