// The heap of a process that computes one answer and exits.
#pragma once

namespace belvedere::command {

// Faults on fresh pages can take longer than the arithmetic in them, above all in a virtual
// machine. So this has the allocator keep what is freed, and asks for huge pages beyond the first
// few megabytes, which a small question never reaches. It does nothing where the allocator is not
// glibc's, or the address space is tight. Call it before any thread starts.
void PrepareHeap();

}  // namespace belvedere::command
