#include "tests/bench/timer.h"

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <future>
#include <limits>
#include <vector>

namespace belvedere::bench {
namespace {

Clock chosen_clock = Clock::kWall;
double sample_seconds = 0.1;

class Least final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override { return true; }
  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const double total =
          chosen_clock == Clock::kWall ? run.real_accumulated_time : run.cpu_accumulated_time;
      seconds = std::min(seconds, total / static_cast<double>(run.iterations));
    }
  }

  double seconds = std::numeric_limits<double>::infinity();
};

double Run(const std::function<void()>& work,
           const std::function<void(benchmark::internal::Benchmark&)>& configure) {
  configure(*benchmark::RegisterBenchmark("work",
                                          [&](benchmark::State& state) {
                                            while (state.KeepRunning()) work();
                                          })
                 ->MeasureProcessCPUTime()
                 ->UseRealTime());
  Least least;
  benchmark::RunSpecifiedBenchmarks(&least, "work");
  benchmark::ClearRegisteredBenchmarks();
  return least.seconds;
}

double HeapBytes() {
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
}

double StatusBytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  std::string word;
  double kibibytes = std::numeric_limits<double>::quiet_NaN();
  while (status >> word && word != key) {
  }
  status >> kibibytes;
  return 1024 * kibibytes;
}

}  // namespace

void ConfigureTimer(Clock clock, double seconds) {
  chosen_clock = clock;
  sample_seconds = seconds;
}

double Time(const std::function<void()>& work) {
  const double first = TimeOnce(work);
  if (first > 20 * sample_seconds) return std::min(first, TimeOnce(work));
  return Run(work, [](auto& benchmark) { benchmark.MinTime(sample_seconds)->Repetitions(3); });
}

double TimeOnce(const std::function<void()>& work, int count) {
  return Run(work, [&](auto& benchmark) { benchmark.Iterations(1)->Repetitions(count); });
}

double TimeJob(const std::function<void()>& work) {
  double least = std::numeric_limits<double>::infinity();
  double total = 0;
  for (int calls = 0; calls < 3 && total < 1; ++calls) {
    const std::clock_t start = std::clock();
    work();
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    least = std::min(least, seconds);
    total += seconds;
  }
  return least;
}

Memory MeasureMemory(const std::function<void()>& work) {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the high-water mark.
  const double heap = HeapBytes();
  const double resident = StatusBytes("VmRSS:");
  std::async(std::launch::async, work).get();
  return {HeapBytes() - heap, StatusBytes("VmHWM:") - resident};
}

}  // namespace belvedere::bench
