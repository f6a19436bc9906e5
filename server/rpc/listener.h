// Accepts the server's connections, and hands each to gRPC once its peer has spoken.
//
// gRPC can listen by itself, but in release 1.51 it never accepts again after the process has once
// run out of descriptors, and it sets no bound on connections.
//
// gRPC does not say when it closes a connection, so connections are bounded by their descriptors
// and not by a count. The system gives out the lowest free number, and no connection keeps one at
// or above a ceiling. The numbers above it are always there for the store and for child processes.
#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <string>
#include <thread>

#include "server/options/options.h"
#include "server/rpc/file_handle.h"

namespace belvedere::server {

class Listener {
 public:
  // Takes over a connected socket that does not block.
  using Serve = std::function<void(FileHandle connection)>;

  // `socket` is listening already. `serve` is called on the listener's own thread.
  Listener(FileHandle socket, const Options& options, Serve serve);
  // Closes the port, and the connections that have not spoken.
  ~Listener();

 private:
  using Clock = std::chrono::steady_clock;

  // A connection whose peer has sent nothing yet.
  struct Silent {
    FileHandle socket;
    Clock::time_point deadline;
  };

  void Run();
  // Waits for something to happen, and deals with it. False once the listener is to stop.
  bool Step();
  void AcceptSome();
  // Gives a connection a number below the ceiling, or else closes it and gives nothing.
  FileHandle FitBelowCeiling(FileHandle connection);
  // At most once a minute.
  void Warn(const std::string& message);

  const FileHandle socket_;
  const Options& options_;
  const Serve serve_;
  const int ceiling_;  // Connections have descriptors below this number.
  // A pipe. The destructor closes the writing end, which wakes the thread.
  FileHandle stop_reader_;
  FileHandle stop_writer_;
  std::deque<Silent> silent_;     // The oldest first.
  Clock::time_point pause_ends_;  // After accept has failed, it is not tried again until then.
  Clock::time_point next_warning_;
  std::jthread thread_;
};

// Raises the process's soft limit on descriptors toward its hard limit.
void RaiseDescriptorLimit();

}  // namespace belvedere::server
