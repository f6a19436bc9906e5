#include "server/main/metrics.h"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <sys/resource.h>
#include <unistd.h>

#include <fstream>
#include <map>
#include <mutex>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace belvedere::server {
namespace {

double SecondsOf(std::chrono::nanoseconds time) {
  return std::chrono::duration<double>(time).count();
}

double ResidentBytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

double ProcessorSeconds() {
  double seconds = 0;
  for (const int who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage usage{};
    getrusage(who, &usage);
    for (const timeval& time : {usage.ru_utime, usage.ru_stime}) {
      seconds += static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    }
  }
  return seconds;
}

// The figures that are read when they are asked for.
class Readings final : public prometheus::Collectable {
 public:
  Readings(const Server& server, const Log& log) : server_(server), log_(log) {}

  std::vector<prometheus::MetricFamily> Collect() const override {
    std::vector<prometheus::MetricFamily> families;
    const auto add = [&](const std::string& name, auto value, const char* help) {
      prometheus::ClientMetric metric;
      metric.gauge.value = metric.counter.value = static_cast<double>(value);
      using prometheus::MetricType;
      families.push_back({name,
                          help,
                          name.ends_with("_total") ? MetricType::Counter : MetricType::Gauge,
                          {metric}});
    };
    const Server::Gauges now = server_.gauges();
    add("belvedere_calls_running", now.running_calls, "Calls that have a worker");
    add("belvedere_calls_waiting", now.waiting_calls, "Calls that wait for a worker");
    add("belvedere_queue_bytes", now.queued_bytes,
        "Requests that wait, and responses that are unread");
    add("belvedere_cache_sessions", now.cached_sessions, "Sessions in memory");
    add("belvedere_cache_bytes", now.cached_bytes, "Precomputed state and values in memory");
    add("belvedere_cache_evictions_total", now.evictions,
        "Sessions dropped from memory for want of room");
    add("belvedere_log_dropped_lines_total", log_.dropped(),
        "Lines lost because the log was not read");
    add("process_resident_memory_bytes", ResidentBytes(), "Resident memory");
    add("process_cpu_seconds_total", ProcessorSeconds(),
        "Processor time, with that of child processes");
    return families;
  }

 private:
  const Server& server_;
  const Log& log_;
};

struct Exposure {
  std::shared_ptr<Readings> readings;
  std::unique_ptr<prometheus::Exposer> exposer;
};

}  // namespace

struct Metrics::State {
  struct Series {
    prometheus::Counter& calls;
    prometheus::Histogram& seconds;
  };

  // Finding a series by its labels would take longer than a small call does.
  const Series& SeriesOf(const CallReport& call) {
    const std::scoped_lock lock(mutex);
    const auto key = std::tie(call.method, call.code, call.reason);
    if (const auto known = series.find(key); known != series.end()) return known->second;
    const std::string method(call.method);
    const Series made = {calls.Add({{"method", method},
                                    {"code", std::string(CodeName(call.code))},
                                    {"reason", call.reason}}),
                         seconds.Add({{"method", method}}, buckets)};
    return series.emplace(key, made).first->second;
  }

  const prometheus::Histogram::BucketBoundaries buckets = {
      1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 1000};
  const std::shared_ptr<prometheus::Registry> registry = std::make_shared<prometheus::Registry>();
  prometheus::Family<prometheus::Counter>& calls = prometheus::BuildCounter()
                                                       .Name("belvedere_calls_total")
                                                       .Help("Calls that are over")
                                                       .Register(*registry);
  prometheus::Family<prometheus::Histogram>& seconds =
      prometheus::BuildHistogram()
          .Name("belvedere_call_seconds")
          .Help("From the arrival of a call to its end")
          .Register(*registry);
  prometheus::Histogram& waits = prometheus::BuildHistogram()
                                     .Name("belvedere_queue_seconds")
                                     .Help("The wait for a worker")
                                     .Register(*registry)
                                     .Add({}, buckets);
  std::mutex mutex;
  std::map<std::tuple<std::string_view, int, std::string>, Series, std::less<>> series;
};

Metrics::Metrics() : state_(std::make_unique<State>()) {}

Metrics::~Metrics() = default;

void Metrics::Count(const CallReport& call) {
  const State::Series& series = state_->SeriesOf(call);
  series.calls.Increment();
  series.seconds.Observe(SecondsOf(call.lasted));
  state_->waits.Observe(SecondsOf(call.waited));
}

std::shared_ptr<void> Metrics::Expose(Address& address, const Server& server, const Log& log) {
  address.CheckAvailable();
  auto exposure = std::make_shared<Exposure>();
  exposure->readings = std::make_shared<Readings>(server, log);
  exposure->exposer = std::make_unique<prometheus::Exposer>(address.ToString());
  exposure->exposer->RegisterCollectable(state_->registry);
  exposure->exposer->RegisterCollectable(exposure->readings);
  address.port = static_cast<std::uint16_t>(exposure->exposer->GetListeningPorts().at(0));
  return exposure;
}

}  // namespace belvedere::server
