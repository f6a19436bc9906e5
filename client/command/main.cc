// belvedere: the command.
#include <pthread.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>

#include "client/cli/failure.h"
#include "client/command/command.h"
#include "client/command/context/console.h"
#include "client/command/heap.h"
#include "core/field/allocation.h"

int main(int argc, char** argv) {
  belvedere::command::PrepareHeap();
  belvedere::core::ExitWhenIntegerMemoryFails(
      "belvedere", static_cast<int>(belvedere::cli::ExitStatus::kServerFailed));

  // When a reader such as head closes the pipe, SIGPIPE waits until the temporary session has been
  // deleted, and then ends the process as usual.
  sigset_t broken_pipe;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, nullptr);

  std::ios::sync_with_stdio(false);
  const char* server = std::getenv("BELVEDERE_SERVER");
  const bool interactive = isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0;
  belvedere::command::Console console(std::cout, std::cerr);
  const int status = belvedere::command::Main(
      {argv + 1, argv + argc},
      {std::cin, std::cout, std::cerr, server == nullptr ? "" : server, &console, interactive});
  if (status != 0) console.ExitIfInterrupted();

  pthread_sigmask(SIG_UNBLOCK, &broken_pipe, nullptr);
  return status;
}
