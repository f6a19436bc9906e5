// Times and memory, one measurement at a time, so that a row can be written as a plain function.
#pragma once

#include <functional>
#include <string>

namespace belvedere::bench {

enum class Clock { kWall, kProcessor };

// For Time and TimeOnce. `seconds` is the length of each of the three samples of a Time.
void ConfigureTimer(Clock clock, double seconds);

// Seconds for one call: the least of three samples by Google Benchmark, after a first call.
double Time(const std::function<void()>& work);
// For work that is slow or cannot be repeated on the same state: the least of `count` single calls.
double TimeOnce(const std::function<void()>& work, int count = 1);
// Always in processor time: the least of three calls, or of fewer once they have taken a second.
double TimeJob(const std::function<void()>& work);

struct Memory {
  double kept;  // Bytes of heap that the work left allocated.
  double peak;  // Growth of the resident set at its highest.
};
// Runs the work on a thread of its own, whose scratch space is gone before the heap is measured.
Memory MeasureMemory(const std::function<void()>& work);

}  // namespace belvedere::bench
