#include "core/base/isolation.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <new>

#include "core/base/child.h"
#include "core/base/context.h"
#include "core/base/fork_server.h"

namespace belvedere::core {
namespace {

constexpr int kPollMilliseconds = 5;

}  // namespace

ChildProcess::ChildProcess(ChildJob job) : ChildProcess(job, Socket::Pair(), Socket::Pair()) {}

// The second of each pair is the child's end.
ChildProcess::ChildProcess(ChildJob job, std::pair<Socket, Socket> channel,
                           std::pair<Socket, Socket> leash)
    : socket_(std::move(channel.first)),
      leash_(std::move(leash.first)),
      channel_(socket_.descriptor(), [this](short events) { Await(events); }) {
  Poll();
  // The child is a copy of this program, so the job has the same address there.
  channel_.Put(job);
  if (AskForkServer(channel.second, leash.second)) return;
  id_ = fork();
  if (id_ == 0) RunChild(channel.second.descriptor(), leash.second.descriptor());
  if (id_ < 0) throw std::bad_alloc();
}

ChildProcess::~ChildProcess() {
  // This makes the child exit. Closing the leash would not, while another fork holds a copy of it.
  shutdown(leash_.descriptor(), SHUT_RDWR);
  if (id_ == 0 || waitpid(id_, nullptr, WNOHANG) != 0) return;
  kill(id_, SIGKILL);
  while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void ChildProcess::Await(short events) {
  while (true) {
    Poll();
    std::array<pollfd, 2> sockets = {
        {{socket_.descriptor(), events, 0}, {leash_.descriptor(), POLLIN, 0}}};
    if (poll(sockets.data(), sockets.size(), kPollMilliseconds) <= 0) continue;
    if (sockets[1].revents != 0) {
      AnswerLeash();
    } else {
      return;
    }
  }
}

void ChildProcess::AnswerLeash() {
  LeashMessage bytes = 0;
  const ssize_t count = recv(leash_.descriptor(), &bytes, sizeof(bytes), MSG_WAITALL);
  if (count < 0 && errno == EINTR) return;
  if (count != sizeof(bytes)) {
    // The child has ended, perhaps with its answer still in the channel.
    leash_ = Socket();
    return;
  }
  if (bytes == kOutOfMemory) throw std::bad_alloc();
  memory_.Set(bytes);
  // This books the bytes before it compares, so two threads cannot both grant the same room.
  CheckRoom(0);
  const char granted = 0;
  send(leash_.descriptor(), &granted, 1, MSG_NOSIGNAL);
}

}  // namespace belvedere::core
