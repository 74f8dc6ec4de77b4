// A stand-in for NVIDIA's driver, for tests only. It runs the CUDA kernel source on CPU threads.
//
// It is as strict as the driver's documentation allows: commands wait until their stream is
// synchronised, new memory holds rubbish, and a call without a context, a copy out of bounds or an
// asynchronous copy of unpinned memory is an error. It does not execute PTX.

#include <algorithm>
#include <atomic>
#include <cstring>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <utility>

#include "fibers.h"

#define __global__
#define __device__
#define __shared__ static thread_local
#define __nvvm_read_ptx_sreg_tid_x() (Block::current->thread)
#define __nvvm_read_ptx_sreg_ctaid_x() (Block::current->index)
#define __nvvm_read_ptx_sreg_ntid_x() (Block::current->size)
#define __nvvm_read_ptx_sreg_nctaid_x() (Block::current->count)
#define __syncthreads() (Block::current->barrier())

static unsigned __nvvm_atom_max_gen_ui(unsigned* address, unsigned value) {
  std::atomic_ref cell(*address);
  unsigned old = cell;
  while (old < value && !cell.compare_exchange_weak(old, value)) {}
  return old;
}

// Written by the test: the source that the PTX is compiled from, and FOR_EACH_KERNEL.
#include "kernels.cu"

namespace {

enum Status {
  SUCCESS = 0,
  INVALID_VALUE = 1,
  OUT_OF_MEMORY = 2,
  INVALID_DEVICE = 101,
  INVALID_CONTEXT = 201,
  NOT_FOUND = 500,
};

constexpr size_t MEMORY_BYTES = size_t{512} << 20;
constexpr int WORKERS = 2;

using Command = std::function<void()>;
using Stream = std::vector<Command>;
using Binder = Command (*)(void**);

// A launch copies its arguments at once.
template <auto kernel, typename... Parameter, size_t... i>
Command with_arguments(void (*)(Parameter...), void** addresses, std::index_sequence<i...>) {
  return [... values = *static_cast<Parameter*>(addresses[i])] { kernel(values...); };
}

template <typename... Parameter>
constexpr auto indices(void (*)(Parameter...)) {
  return std::index_sequence_for<Parameter...>();
}

template <auto kernel>
Command bind_arguments(void** addresses) {
  return with_arguments<kernel>(kernel, addresses, indices(kernel));
}

#define ENTRY(name) {#name, bind_arguments<name>},
std::map<std::string, Binder> kernels = {FOR_EACH_KERNEL(ENTRY)};

class Heap {
 public:
  Status allocate(char** address, size_t bytes) {
    std::lock_guard lock(mutex);
    if (bytes == 0) return INVALID_VALUE;
    if (bytes > MEMORY_BYTES - used) return OUT_OF_MEMORY;
    *address = static_cast<char*>(memset(malloc(bytes), 0xCD, bytes));
    sizes[*address] = bytes;
    used += bytes;
    return SUCCESS;
  }

  Status release(char* address) {
    std::lock_guard lock(mutex);
    auto found = sizes.find(address);
    if (found == sizes.end()) return INVALID_VALUE;
    used -= found->second;
    sizes.erase(found);
    free(address);
    return SUCCESS;
  }

  size_t free_bytes() {
    std::lock_guard lock(mutex);
    return MEMORY_BYTES - used;
  }

  bool holds(char* address, size_t bytes) {
    std::lock_guard lock(mutex);
    auto after = sizes.upper_bound(address);
    if (after == sizes.begin()) return false;
    auto [start, size] = *--after;
    return address + bytes <= start + size;
  }

 private:
  size_t used = 0;
  std::mutex mutex;
  std::map<char*, size_t> sizes;
};

Heap device, pinned;
int primary_context;
thread_local int context_depth;

void run_grid(const Command& kernel, int blocks, int threads) {
  static std::mutex one_grid_at_a_time;
  static Block workers[WORKERS];
  std::lock_guard lock(one_grid_at_a_time);
  std::atomic<int> next = 0;
  std::vector<std::thread> running;
  for (int i = 0; i < WORKERS && i < blocks; i++) {
    running.emplace_back([&, &block = workers[i]] {
      block.size = threads;
      block.count = blocks;
      // Last block first, since CUDA promises no order and the other drivers go forwards.
      while ((block.index = blocks - 1 - next++) >= 0) block.run(kernel);
    });
  }
  for (std::thread& worker : running) worker.join();
}

Status enqueue(Stream* stream, bool valid, Command command) {
  if (context_depth == 0) return INVALID_CONTEXT;
  if (!valid) return INVALID_VALUE;
  stream->push_back(std::move(command));
  return SUCCESS;
}

template <typename T, typename V>
Status answer(T* into, V value) {
  *into = value;
  return SUCCESS;
}

}  // namespace

#define API extern "C" __attribute__((visibility("default"))) Status
#define IN_CONTEXT(status) (context_depth == 0 ? INVALID_CONTEXT : (status))

API cuInit(unsigned) { return SUCCESS; }
API cuDriverGetVersion(int* version) { return answer(version, 10000); }
API cuDeviceGet(int* handle, int number) { return number ? INVALID_DEVICE : answer(handle, 0); }
API cuDeviceTotalMem_v2(size_t* bytes, int) { return answer(bytes, MEMORY_BYTES); }

API cuDeviceGetName(char* name, int length, int) {
  snprintf(name, length, "Emulation on CPU threads");
  return SUCCESS;
}

API cuDeviceGetAttribute(int* value, int attribute, int) {
  // A block's threads and shared memory, multiprocessors, watchdog, integrated, and the two parts
  // of the compute capability.
  static const std::map<int, int> known = {
      {1, MAX_GROUP_SIZE}, {8, 48 << 10}, {16, WORKERS}, {17, 0}, {18, 0}, {75, 7}, {76, 5}};
  return known.count(attribute) ? answer(value, known.at(attribute)) : INVALID_VALUE;
}

API cuDevicePrimaryCtxRetain(void** context, int) { return answer(context, &primary_context); }
API cuDevicePrimaryCtxRelease_v2(int) { return SUCCESS; }

API cuCtxPushCurrent_v2(void* context) {
  return context == &primary_context ? answer(&context_depth, context_depth + 1) : INVALID_CONTEXT;
}

API cuCtxPopCurrent_v2(void** context) {
  *context = &primary_context;
  return IN_CONTEXT(answer(&context_depth, context_depth - 1));
}

API cuModuleLoadData(std::string** module, const char* ptx) {
  return IN_CONTEXT(answer(module, new std::string(ptx)));
}

API cuModuleUnload(std::string* module) {
  delete module;
  return IN_CONTEXT(SUCCESS);
}

API cuModuleGetFunction(Binder** function, std::string* module, const char* name) {
  bool shipped = module->find(".entry " + std::string(name) + "(") != std::string::npos;
  return IN_CONTEXT(shipped && kernels.count(name) ? answer(function, &kernels[name]) : NOT_FOUND);
}

API cuFuncGetAttribute(int* value, int attribute, Binder*) {
  // The only one that is known is the most threads in a block.
  return IN_CONTEXT(attribute == 0 ? answer(value, MAX_GROUP_SIZE) : INVALID_VALUE);
}

API cuMemGetInfo_v2(size_t* free, size_t* total) {
  *total = MEMORY_BYTES;
  return IN_CONTEXT(answer(free, device.free_bytes()));
}

API cuMemAlloc_v2(char** at, size_t bytes) { return IN_CONTEXT(device.allocate(at, bytes)); }
API cuMemFree_v2(char* at) { return IN_CONTEXT(device.release(at)); }
API cuMemAllocHost_v2(char** at, size_t bytes) { return IN_CONTEXT(pinned.allocate(at, bytes)); }
API cuMemFreeHost(char* at) { return IN_CONTEXT(pinned.release(at)); }

API cuStreamCreate(Stream** stream, unsigned) { return IN_CONTEXT(answer(stream, new Stream)); }

API cuStreamSynchronize(Stream* stream) {
  if (context_depth == 0) return INVALID_CONTEXT;
  for (Command& command : *stream) command();
  stream->clear();
  return SUCCESS;
}

API cuStreamDestroy_v2(Stream* stream) {
  // The real driver would run what is left, on memory that the host has probably freed.
  if (!stream->empty()) return INVALID_VALUE;
  delete stream;
  return IN_CONTEXT(SUCCESS);
}

API cuMemcpyHtoDAsync_v2(char* to, char* from, size_t bytes, Stream* stream) {
  bool valid = device.holds(to, bytes) && pinned.holds(from, bytes);
  return enqueue(stream, valid, [=] { memcpy(to, from, bytes); });
}

API cuMemcpyDtoHAsync_v2(char* to, char* from, size_t bytes, Stream* stream) {
  bool valid = pinned.holds(to, bytes) && device.holds(from, bytes);
  return enqueue(stream, valid, [=] { memcpy(to, from, bytes); });
}

API cuMemsetD32Async(u32* to, u32 value, size_t words, Stream* stream) {
  bool valid = device.holds(reinterpret_cast<char*>(to), 4 * words);
  return enqueue(stream, valid, [=] { std::fill_n(to, words, value); });
}

API cuLaunchKernel(Binder* function, int blocks, int grid_y, int grid_z, int threads, int block_y,
                   int block_z, int dynamic_bytes, Stream* stream, void** arguments, void** extra) {
  bool flat = grid_y * grid_z * block_y * block_z == 1 && dynamic_bytes == 0 && !extra;
  bool valid = flat && blocks > 0 && threads > 0 && threads <= MAX_GROUP_SIZE;
  Command kernel = (*function)(arguments);
  return enqueue(stream, valid, [=] { run_grid(kernel, blocks, threads); });
}
