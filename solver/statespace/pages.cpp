#include "solver/statespace/pages.h"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>
#include <new>

namespace sojourn {
namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20U;

/// The sanitizers watch only what comes from malloc.
bool is_mapped([[maybe_unused]] std::size_t bytes) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) || !defined(__linux__)
  return false;
#else
  return bytes >= kHugePage / 2;
#endif
}

}  // namespace

Pages::~Pages() {
  if (is_mapped(bytes_)) {
    munmap(data_, bytes_);
  } else {
    std::free(data_);
  }
}

void Pages::grow(std::size_t bytes) {
  constexpr std::size_t kLeast = 64;
  if (bytes <= bytes_) return;
  if (!is_mapped(bytes)) {
    bytes = std::max(bytes, kLeast);
    void* larger = std::realloc(data_, bytes);
    if (larger == nullptr) throw std::bad_alloc();
    std::memset(static_cast<char*>(larger) + bytes_, 0, bytes - bytes_);
    data_ = larger;
    bytes_ = bytes;
    return;
  }
#ifdef __linux__
  bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  const bool was_mapped = is_mapped(bytes_);
  void* larger =
      was_mapped ? mremap(data_, bytes_, bytes, MREMAP_MAYMOVE)
                 : mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (larger == MAP_FAILED) throw std::bad_alloc();  // NOLINT(performance-no-int-to-ptr)
  madvise(larger, bytes, MADV_HUGEPAGE);
  if (!was_mapped && data_ != nullptr) {
    std::memcpy(larger, data_, bytes_);
    std::free(data_);
  }
  data_ = larger;
  bytes_ = bytes;
#endif
}

}  // namespace sojourn
