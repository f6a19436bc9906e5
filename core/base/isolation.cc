#include "core/base/isolation.h"

#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdint>
#include <new>
#include <stdexcept>

#include "core/base/context.h"
#include "core/base/ledger.h"

namespace belvedere::core {
namespace {

// The child answers with a length and that many bytes, or with this length alone.
constexpr std::uint64_t kOutOfRoom = UINT64_MAX;
constexpr int kAnswerDescriptor = 0;
constexpr int kWatchMilliseconds = 10;

// Of the child, for its signal handler.
pid_t parent_id = 0;
double most_resident_bytes = 0;

double PeakResidentBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024 * static_cast<double>(usage.ru_maxrss);
#endif
}

void Answer(const void* data, std::size_t size) {
  for (std::size_t sent = 0; sent < size;) {
    const ssize_t count =
        write(kAnswerDescriptor, static_cast<const char*>(data) + sent, size - sent);
    if (count <= 0) _exit(1);
    sent += static_cast<std::size_t>(count);
  }
}

void Watch(int /*signal*/) {
  if (getppid() != parent_id) _exit(1);
  if (PeakResidentBytes() <= most_resident_bytes) return;
  Answer(&kOutOfRoom, sizeof(kOutOfRoom));
  _exit(1);
}

// Or the child would keep the parent's connections open.
void KeepOnly(int descriptor) {
  dup2(descriptor, kAnswerDescriptor);
#ifdef __GLIBC__
  closefrom(kAnswerDescriptor + 1);
#else
  for (int other = getdtablesize(); other > kAnswerDescriptor; --other) close(other);
#endif
}

[[noreturn]] void RunChild(const std::function<std::string()>& work, pid_t parent, double room) {
  parent_id = parent;
  most_resident_bytes = PeakResidentBytes() + room;
  struct sigaction action = {};
  action.sa_handler = Watch;
  sigaction(SIGALRM, &action, nullptr);
  sigset_t alarm;
  sigemptyset(&alarm);
  sigaddset(&alarm, SIGALRM);
  pthread_sigmask(SIG_UNBLOCK, &alarm, nullptr);
  const timeval period = {0, 1000L * kWatchMilliseconds};
  const itimerval timer = {period, period};
  setitimer(ITIMER_REAL, &timer, nullptr);
  try {
    Scope::Options unbounded;
    unbounded.limits.max_coefficient_bits = unbounded.limits.max_memory = UINT64_MAX;
    const Scope scope(unbounded);
    const std::string result = work();
    pthread_sigmask(SIG_BLOCK, &alarm, nullptr);
    const std::uint64_t size = result.size();
    Answer(&size, sizeof(size));
    Answer(result.data(), result.size());
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

// It does not outlive this object, nor the parent process by more than a moment.
class Child {
 public:
  explicit Child(const std::function<std::string()>& work) {
    const double room = Room();
    const pid_t parent = getpid();
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::bad_alloc();
    for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
    id_ = fork();
    if (id_ == 0) {
      KeepOnly(ends[1]);
      RunChild(work, parent, room);
    }
    close(ends[1]);
    answer_ = ends[0];
    if (id_ > 0) return;
    close(answer_);
    throw std::bad_alloc();
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    close(answer_);
    if (waitpid(id_, nullptr, WNOHANG) != 0) return;
    kill(id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  void Read(void* data, std::size_t size) const {
    for (std::size_t received = 0; received < size;) {
      Poll();
      pollfd readable = {answer_, POLLIN, 0};
      if (poll(&readable, 1, kWatchMilliseconds) <= 0) continue;
      const ssize_t count = read(answer_, static_cast<char*>(data) + received, size - received);
      if (count <= 0) throw std::runtime_error("a process that computed for the call has died");
      received += static_cast<std::size_t>(count);
    }
  }

 private:
  pid_t id_;
  int answer_;
};

}  // namespace

std::string InChildProcess(const std::function<std::string()>& work) {
  Poll();
  const Child child(work);
  std::uint64_t size = 0;
  child.Read(&size, sizeof(size));
  CheckRoom(size == kOutOfRoom ? HUGE_VAL : static_cast<double>(size));
  std::string result(size, '\0');
  child.Read(result.data(), result.size());
  return result;
}

}  // namespace belvedere::core
