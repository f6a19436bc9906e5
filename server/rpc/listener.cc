#include "server/rpc/listener.h"

#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <exception>
#include <system_error>
#include <utility>
#include <vector>

namespace belvedere::server {
namespace {

// Containers may allow a billion descriptors, but each connection also takes memory.
constexpr rlim_t kMostDescriptors = 1 << 16;
// Kept from connections: for files, metrics and the like, and for each worker's connection to the
// database and pipes to a child process.
constexpr rlim_t kReservedDescriptors = 48;
constexpr rlim_t kReservedPerWorker = 4;

constexpr std::chrono::milliseconds kPauseAfterFailure(50);
constexpr std::chrono::minutes kWarningInterval(1);
// Connections that are accepted before those that have spoken are looked at again.
constexpr int kAcceptsPerStep = 16;
// How long a peer may leave data unacknowledged. It is what gRPC's own listener sets.
constexpr int kUnacknowledgedMilliseconds = 20'000;

int CeilingFor(const Options& options) {
  rlimit limit = {kMostDescriptors, kMostDescriptors};
  getrlimit(RLIMIT_NOFILE, &limit);
  const rlim_t all = std::min(limit.rlim_cur, kMostDescriptors);
  const rlim_t reserved = kReservedDescriptors + kReservedPerWorker * options.workers;
  return static_cast<int>(all - std::min(reserved, all / 2));
}

void SetTcpOptions(const FileHandle& connection) {
  const int on = 1;
  setsockopt(connection.number(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
  setsockopt(connection.number(), IPPROTO_TCP, TCP_USER_TIMEOUT, &kUnacknowledgedMilliseconds,
             sizeof(kUnacknowledgedMilliseconds));
}

// For a socket that poll has reported on. False if its peer has left without sending anything.
bool HasData(const FileHandle& connection) {
  char first = 0;
  return recv(connection.number(), &first, 1, MSG_PEEK) == 1;
}

}  // namespace

Listener::Listener(FileHandle socket, const Options& options, Serve serve)
    : socket_(std::move(socket)),
      options_(options),
      serve_(std::move(serve)),
      ceiling_(CeilingFor(options)) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot start to listen");
  }
  stop_reader_ = FileHandle(ends[0]);
  stop_writer_ = FileHandle(ends[1]);
  thread_ = std::jthread([this] { Run(); });
}

Listener::~Listener() {
  stop_writer_ = FileHandle();
  thread_.join();
}

void Listener::Run() {
  for (bool running = true; running;) {
    try {
      running = Step();
    } catch (const std::bad_alloc&) {
      std::this_thread::sleep_for(kPauseAfterFailure);
    }
  }
}

bool Listener::Step() {
  const Clock::time_point now = Clock::now();
  while (!silent_.empty() && silent_.front().deadline <= now) silent_.pop_front();

  // poll passes over a negative number.
  const bool paused = now < pause_ends_;
  enum { kStop, kPort, kFirstSilent };
  std::vector<pollfd> watched = {{stop_reader_.number(), POLLIN, 0},
                                 {paused ? -1 : socket_.number(), POLLIN, 0}};
  for (const Silent& silent : silent_) watched.push_back({silent.socket.number(), POLLIN, 0});
  Clock::time_point wake = paused ? pause_ends_ : now + std::chrono::hours(1);
  if (!silent_.empty()) wake = std::min(wake, silent_.front().deadline);
  const auto wait = std::chrono::ceil<std::chrono::milliseconds>(wake - now);
  if (poll(watched.data(), watched.size(), static_cast<int>(wait.count())) < 0) {
    std::this_thread::sleep_for(kPauseAfterFailure);
    return true;
  }
  if (watched[kStop].revents != 0) return false;

  for (std::size_t i = 0; i < silent_.size(); ++i) {
    if (watched[kFirstSilent + i].revents == 0) continue;
    FileHandle connection = std::move(silent_[i].socket);
    if (HasData(connection)) serve_(std::move(connection));
  }
  std::erase_if(silent_, [](const Silent& silent) { return !silent.socket; });
  if (watched[kPort].revents != 0) AcceptSome();
  return true;
}

void Listener::AcceptSome() {
  for (int i = 0; i < kAcceptsPerStep; ++i) {
    FileHandle accepted(accept4(socket_.number(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
    if (!accepted) {
      const int error = errno;
      if (error == EAGAIN || error == EINTR || error == ECONNABORTED) return;
      Warn("cannot accept a connection: " + std::generic_category().message(error));
      pause_ends_ = Clock::now() + kPauseAfterFailure;
      return;
    }
    const bool crowded = accepted.number() >= ceiling_;
    if (FileHandle connection = FitBelowCeiling(std::move(accepted))) {
      SetTcpOptions(connection);
      silent_.push_back({std::move(connection), Clock::now() + options_.handshake_timeout});
    }
    // At the ceiling, each new connection pushes out the oldest silent one. Those must be polled
    // first, or a burst would push out connections whose first bytes have arrived.
    if (crowded) return;
  }
}

FileHandle Listener::FitBelowCeiling(FileHandle connection) {
  if (connection.number() < ceiling_) return connection;
  Warn("connections have taken the " + std::to_string(ceiling_) +
       " descriptors that they may have, so some are closed; raise the limit on open files");
  // Those that never speak must not keep out those that would.
  if (silent_.empty()) return FileHandle();
  silent_.pop_front();
  FileHandle moved(fcntl(connection.number(), F_DUPFD_CLOEXEC, 0));
  return moved.number() < ceiling_ ? std::move(moved) : FileHandle();
}

void Listener::Warn(const std::string& message) {
  const Clock::time_point now = Clock::now();
  if (now < next_warning_ || !options_.on_warning) return;
  next_warning_ = now + kWarningInterval;
  options_.on_warning(message);
}

void RaiseDescriptorLimit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = std::max(limit.rlim_cur, std::min(limit.rlim_max, kMostDescriptors));
  setrlimit(RLIMIT_NOFILE, &limit);
}

}  // namespace belvedere::server
