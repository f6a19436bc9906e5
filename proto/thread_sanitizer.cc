// Linked only under ThreadSanitizer, which cannot see the locks inside an uninstrumented gRPC.
//
// These stand in front of gRPC's own functions, and declare that the start of an operation happens
// before any later completion. Calls that overlap are still checked against each other.
#include <dlfcn.h>
#include <grpc/grpc.h>

// As in <sanitizer/tsan_interface.h>, which the linter's installation lacks.
extern "C" void __tsan_acquire(void* address);
extern "C" void __tsan_release(void* address);

namespace {

char operations;

template <class Function>
Function* Original(Function& /*replacement*/, const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

grpc_event Completed(grpc_event event) {
  if (event.type == GRPC_OP_COMPLETE) __tsan_acquire(&operations);
  return event;
}

}  // namespace

grpc_call_error grpc_call_start_batch(grpc_call* call, const grpc_op* ops, size_t nops, void* tag,
                                      void* reserved) {
  static auto* const original = Original(grpc_call_start_batch, __func__);
  __tsan_release(&operations);
  return original(call, ops, nops, tag, reserved);
}

grpc_call_error grpc_server_request_registered_call(grpc_server* server, void* registered_method,
                                                    grpc_call** call, gpr_timespec* deadline,
                                                    grpc_metadata_array* request_metadata,
                                                    grpc_byte_buffer** optional_payload,
                                                    grpc_completion_queue* cq_bound_to_call,
                                                    grpc_completion_queue* cq_for_notification,
                                                    void* tag) {
  static auto* const original = Original(grpc_server_request_registered_call, __func__);
  __tsan_release(&operations);
  return original(server, registered_method, call, deadline, request_metadata, optional_payload,
                  cq_bound_to_call, cq_for_notification, tag);
}

grpc_event grpc_completion_queue_next(grpc_completion_queue* cq, gpr_timespec deadline,
                                      void* reserved) {
  static auto* const original = Original(grpc_completion_queue_next, __func__);
  return Completed(original(cq, deadline, reserved));
}

grpc_event grpc_completion_queue_pluck(grpc_completion_queue* cq, void* tag, gpr_timespec deadline,
                                       void* reserved) {
  static auto* const original = Original(grpc_completion_queue_pluck, __func__);
  return Completed(original(cq, tag, deadline, reserved));
}
