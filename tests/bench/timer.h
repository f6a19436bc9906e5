// Times and memory, one measurement at a time, so that a row can be written as a plain function.
#pragma once

#include <functional>
#include <string>

namespace belvedere::bench {

// Seconds of repetition for each of the three samples of a Time.
void SetSampleSeconds(double seconds);

// Seconds of wall time for one call: the least of three samples by Google Benchmark, after a first
// call.
double Time(const std::function<void()>& work);
// For work that is slow or cannot be repeated on the same state: the least of `count` single calls.
double TimeOnce(const std::function<void()>& work, int count = 1);

struct Memory {
  double kept;  // Bytes of heap that the work left allocated.
  double peak;  // Growth of the resident set at its highest.
};
// Runs the work on a thread of its own, whose scratch space is gone before the heap is measured.
Memory MeasureMemory(const std::function<void()>& work);

}  // namespace belvedere::bench
