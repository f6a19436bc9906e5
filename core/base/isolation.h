// Runs work that cannot poll in a child process, which can be ended at any moment.
//
// Two sockets join the child to its parent. The *channel* carries the input and the answer. On the
// *leash*, the child asks for memory as it grows, and it exits when the parent lets go of it.
#pragma once

#include <sys/types.h>

#include "core/base/ledger.h"
#include "core/base/socket.h"

namespace belvedere::core {

// Reads its input from the channel, and writes its answer there. It runs without limits. It must
// rely on no state of the parent, and take no lock that another thread may hold.
using ChildJob = void (*)(Channel& parent);

// The child's memory counts as the current Scope's while this lives, and the child ends with it.
class ChildProcess {
 public:
  explicit ChildProcess(ChildJob job);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  // Reading and writing poll. They throw Reason::kLimit if the child passes Limits::max_memory,
  // std::bad_alloc if the system refuses it memory, and std::runtime_error if it dies.
  Channel& channel() { return channel_; }

 private:
  ChildProcess(ChildJob job, std::pair<Socket, Socket> channel, std::pair<Socket, Socket> leash);

  void Await(short events);
  void AnswerLeash();

  Socket socket_;
  Socket leash_;
  Channel channel_;
  MemoryCharge memory_;
  pid_t id_ = 0;  // Unless the child is the fork server's, which reaps its own.
};

// A fork takes time in proportion to the memory of the process, and so does the end of the child.
// This starts a process that makes all later children, and that lasts as long as this one. Call it
// once, while the process is small and has one thread. If the fork server is lost, this process
// forks again.
void StartForkServer();

// For an allocation that failed where no exception can be thrown. In a child it tells the parent,
// and exits. Elsewhere it returns.
void ExitIfChildIsOutOfMemory();

}  // namespace belvedere::core
