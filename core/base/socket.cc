#include "core/base/socket.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <new>
#include <stdexcept>

namespace belvedere::core {

Socket::~Socket() {
  if (descriptor_ >= 0) close(descriptor_);
}

std::pair<Socket, Socket> Socket::Pair() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0) throw std::bad_alloc();
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  return {Socket(ends[0]), Socket(ends[1])};
}

void Channel::Write(const void* data, std::size_t size) {
  for (const auto* next = static_cast<const char*>(data); size > 0;) {
    const std::size_t count = std::min(size, kBufferBytes - unsent_.size());
    unsent_.insert(unsent_.end(), next, next + count);
    next += count;
    size -= count;
    if (unsent_.size() == kBufferBytes) Flush();
  }
}

void Channel::Flush() {
  for (std::size_t sent = 0; sent < unsent_.size();) {
    await_(POLLOUT);
    sent += Moved(send(descriptor_, unsent_.data() + sent, unsent_.size() - sent,
                       MSG_DONTWAIT | MSG_NOSIGNAL));
  }
  unsent_.clear();
}

void Channel::Read(void* data, std::size_t size) {
  Flush();
  for (auto* next = static_cast<char*>(data); size > 0;) {
    if (consumed_ == received_.size()) {
      await_(POLLIN);
      received_.resize(kBufferBytes);
      received_.resize(Moved(recv(descriptor_, received_.data(), kBufferBytes, MSG_DONTWAIT)));
      consumed_ = 0;
    }
    const std::size_t count = std::min(size, received_.size() - consumed_);
    next = std::copy_n(received_.data() + consumed_, count, next);
    consumed_ += count;
    size -= count;
  }
}

std::size_t Channel::Moved(std::ptrdiff_t result) const {
  if (result > 0) return static_cast<std::size_t>(result);
  if (result < 0 && (errno == EAGAIN || errno == EINTR)) return 0;
  // The owner may have been told why, and then throws a better exception.
  await_(POLLIN);
  throw std::runtime_error("a process that computed for the call has died");
}

}  // namespace belvedere::core
