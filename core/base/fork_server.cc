#include "core/base/fork_server.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <system_error>

#include "core/base/child.h"
#include "core/base/context.h"
#include "core/base/isolation.h"

namespace belvedere::core {
namespace {

constexpr int kRetryMilliseconds = 5;

// This process's end of the socket for requests. It stays open until the process ends.
int fork_server = -1;

// The channel, and the leash.
using Descriptors = std::array<int, 2>;

// A request, laid out for sendmsg and recvmsg.
class Request {
 public:
  Request() {
    header_.msg_iov = &payload_;
    header_.msg_iovlen = 1;
    header_.msg_control = control_.data();
    header_.msg_controllen = control_.size();
  }
  Request(const Request&) = delete;
  Request& operator=(const Request&) = delete;

  // These two give the result of the system call.
  ssize_t Send(int socket, const Descriptors& descriptors) {
    cmsghdr* rights = CMSG_FIRSTHDR(&header_);
    rights->cmsg_level = SOL_SOCKET;
    rights->cmsg_type = SCM_RIGHTS;
    rights->cmsg_len = CMSG_LEN(sizeof(descriptors));
    std::memcpy(CMSG_DATA(rights), descriptors.data(), sizeof(descriptors));
    return sendmsg(socket, &header_, MSG_DONTWAIT | MSG_NOSIGNAL);
  }
  ssize_t Receive(int socket) { return recvmsg(socket, &header_, 0); }

  // Of a request that was received; -1 for any that the system dropped.
  Descriptors descriptors() const {
    Descriptors descriptors = {-1, -1};
    if (const cmsghdr* rights = CMSG_FIRSTHDR(&header_))
      std::memcpy(descriptors.data(), CMSG_DATA(rights), rights->cmsg_len - CMSG_LEN(0));
    return descriptors;
  }

 private:
  char byte_ = 0;
  iovec payload_ = {&byte_, 1};
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(Descriptors))> control_{};
  msghdr header_{};
};

[[noreturn]] void ServeForks(int requests) {
  requests = dup2(requests, STDIN_FILENO);
  CloseFrom(requests + 1);
  // A terminal signals the whole group, but the children must finish the calls that are drained.
  std::signal(SIGINT, SIG_IGN);
  std::signal(SIGTERM, SIG_IGN);
  // So the system reaps the children.
  std::signal(SIGCHLD, SIG_IGN);
  while (true) {
    Request request;
    const ssize_t count = request.Receive(requests);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) _exit(0);
    const Socket channel(request.descriptors()[0]);
    const Socket leash(request.descriptors()[1]);
    const pid_t child = fork();
    if (child == 0) RunChild(channel.descriptor(), leash.descriptor());
    if (child < 0) SendOnLeash(leash.descriptor(), kOutOfMemory);
  }
}

}  // namespace

void StartForkServer() {
  auto [ours, theirs] = Socket::Pair();
  const pid_t id = fork();
  if (id < 0)
    throw std::system_error(errno, std::generic_category(), "cannot start the fork server");
  if (id == 0) ServeForks(theirs.descriptor());
  fork_server = ours.Release();
}

bool AskForkServer(const Socket& channel, const Socket& leash) {
  if (fork_server < 0) return false;
  while (Request().Send(fork_server, {channel.descriptor(), leash.descriptor()}) < 0) {
    if (errno != EAGAIN && errno != EINTR) return false;
    Poll();
    pollfd writable = {fork_server, POLLOUT, 0};
    poll(&writable, 1, kRetryMilliseconds);
  }
  return true;
}

}  // namespace belvedere::core
