#pragma once

#include <cstddef>

// Compiles a function for several instruction sets; the loader picks one, so the binary stays
// portable. ThreadSanitizer is not yet running when the loader does that.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define SOJOURN_VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define SOJOURN_VECTORISED
#endif

namespace sojourn {

inline constexpr std::size_t kLanes = 8;

/// One entry of each of several vectors that go through the same sparse matrix. The matrix is then
/// read once for all, and the arithmetic fills the processor's vector registers.
struct alignas(kLanes * sizeof(double)) Lanes {
  using Packed = double __attribute__((vector_size(kLanes * sizeof(double))));
  Packed v{};

  [[nodiscard]] double total() const {
    double sum = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane) sum += v[lane];
    return sum;
  }
};

/// While it lives, this thread rounds numbers below 1e-308 to 0. The far tail of a distribution
/// passes through that range, where arithmetic is many times slower.
class FlushDenormals {
 public:
  FlushDenormals();
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals();

 private:
  [[maybe_unused]] unsigned saved_ = 0;
};

}  // namespace sojourn
