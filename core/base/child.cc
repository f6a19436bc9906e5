// A timer interrupts the job, to look at the leash and at the resident memory of the process. That
// sees every allocation, whichever library makes it.
#include "core/base/child.h"

#include <poll.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <new>

#include "core/base/vocabulary.h"

namespace belvedere::core {
namespace {

constexpr int kWatchMicroseconds = 2000;
// The child asks for this much more than it holds, which is about what it can touch before the
// next look.
constexpr std::uint64_t kHeadroomBytes = std::uint64_t{4} << 20;

// The descriptors of a child. Those below are left closed, since FLINT may print to them.
constexpr int kChannel = 3;
constexpr int kLeash = 4;

bool is_child = false;
std::uint64_t inherited_bytes = 0;  // Resident at the fork, and not charged.
std::uint64_t granted_bytes = 0;    // What the parent has booked for the child.

std::uint64_t PeakResidentBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<std::uint64_t>(usage.ru_maxrss);
#else
  return 1024 * static_cast<std::uint64_t>(usage.ru_maxrss);
#endif
}

void AskForMemory(std::uint64_t bytes) {
  if (!SendOnLeash(kLeash, bytes)) _exit(1);
  char answer = 0;
  ssize_t count = 0;
  do {
    count = read(kLeash, &answer, 1);
  } while (count < 0 && errno == EINTR);
  if (count != 1) _exit(1);
  granted_bytes = bytes;
}

void Watch(int /*signal*/) {
  const int interrupted_errno = errno;
  // The parent says nothing unasked, so any event is the end of the leash.
  pollfd leash = {kLeash, POLLIN, 0};
  if (poll(&leash, 1, 0) > 0) _exit(1);
  const std::uint64_t held = std::max(PeakResidentBytes(), inherited_bytes) - inherited_bytes;
  if (held + kHeadroomBytes / 2 > granted_bytes) AskForMemory(held + kHeadroomBytes);
  errno = interrupted_errno;
}

void StartWatching() {
  inherited_bytes = PeakResidentBytes();
  struct sigaction action = {};
  action.sa_handler = Watch;
  sigaction(SIGALRM, &action, nullptr);
  sigset_t alarm;
  sigemptyset(&alarm);
  sigaddset(&alarm, SIGALRM);
  pthread_sigmask(SIG_UNBLOCK, &alarm, nullptr);
  const timeval period = {0, kWatchMicroseconds};
  const itimerval timer = {period, period};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

// Moves the two sockets to kChannel and kLeash, and closes all other descriptors, or the child
// would keep its parent's connections open. It needs no spare descriptor.
void KeepOnly(int channel, int leash) {
  if (leash == kChannel) {
    const int elsewhere = channel == STDIN_FILENO ? STDOUT_FILENO : STDIN_FILENO;
    leash = dup2(leash, elsewhere);
  }
  dup2(channel, kChannel);
  dup2(leash, kLeash);
  for (int standard = 0; standard < kChannel; ++standard) close(standard);
  CloseFrom(kLeash + 1);
}

void AwaitParent(short events) {
  pollfd channel = {kChannel, events, 0};
  while (poll(&channel, 1, -1) < 0 && errno == EINTR) {
  }
}

}  // namespace

bool SendOnLeash(int leash, LeashMessage message) {
  return send(leash, &message, sizeof(message), MSG_NOSIGNAL) == sizeof(message);
}

void CloseFrom(int first) {
#ifdef __GLIBC__
  closefrom(first);
#else
  for (int descriptor = getdtablesize(); descriptor >= first; --descriptor) close(descriptor);
#endif
}

void RunChild(int channel, int leash) {
  KeepOnly(channel, leash);
  is_child = true;
  StartWatching();
  try {
    Scope::Options unbounded;
    unbounded.limits.max_coefficient_bits = unbounded.limits.max_memory = UINT64_MAX;
    const Scope scope(unbounded);
    Channel parent(kChannel, AwaitParent);
    parent.Get<ChildJob>()(parent);
    parent.Flush();
    _exit(0);
  } catch (const std::bad_alloc&) {
    ExitIfChildIsOutOfMemory();
  } catch (...) {  // NOLINT(bugprone-empty-catch): the parent sees the channel end.
  }
  _exit(1);
}

void ExitIfChildIsOutOfMemory() {
  if (!is_child) return;
  SendOnLeash(kLeash, kOutOfMemory);
  _exit(1);
}

}  // namespace belvedere::core
