// The memory of GMP and FLINT: its count, and what happens when the system refuses it.
#pragma once

namespace belvedere::core {

// From the first call on, GMP's memory is in the ledger. The allocation is left to the functions
// that were in place, so integers from before, or from another user of GMP, stay valid.
void CountIntegerMemory() noexcept;

// Neither library can go on after an allocation fails. After this call the process then says so on
// standard error, in the name of the program, and exits with the status. A child process fails its
// job instead.
//
// It puts both libraries on malloc and free, so it is for the start of a program in which they use
// nothing else. The name must last as long as the process.
void ExitWhenIntegerMemoryFails(const char* program, int status);

}  // namespace belvedere::core
