#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

namespace sojourn {

/// Memory that starts as zeros. A large block comes straight from the system, in huge pages where
/// it has them: it grows without being copied, and costs nothing until it is touched.
class Pages {
 public:
  Pages() = default;
  Pages(Pages&& other) noexcept { swap(other); }
  Pages& operator=(Pages&& other) noexcept {
    Pages(std::move(other)).swap(*this);
    return *this;
  }
  ~Pages();

  [[nodiscard]] void* data() const { return data_; }
  [[nodiscard]] std::size_t bytes() const { return bytes_; }
  /// Grows to at least so many bytes, keeping the contents. Throws std::bad_alloc.
  void grow(std::size_t bytes);

 private:
  void swap(Pages& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(bytes_, other.bytes_);
  }

  void* data_ = nullptr;
  std::size_t bytes_ = 0;
};

/// An array of numbers on Pages, for what has an entry for each state or arc. It never shrinks.
template <typename Number>
class BigArray {
  static_assert(std::is_trivially_copyable_v<Number>);

 public:
  BigArray() = default;
  explicit BigArray(std::size_t size) { grow(size); }
  explicit BigArray(std::span<const Number> values) : BigArray(values.size()) {
    std::ranges::copy(values, data());
  }
  BigArray(const BigArray& other) : BigArray(std::span<const Number>(other)) {}
  BigArray(BigArray&& other) noexcept
      : pages_(std::move(other.pages_)), size_(std::exchange(other.size_, 0)) {}
  BigArray& operator=(BigArray other) noexcept {
    pages_ = std::move(other.pages_);
    size_ = other.size_;
    return *this;
  }
  ~BigArray() = default;

  /// Adds zeros up to that size.
  void grow(std::size_t size) {
    const std::size_t bytes = size * sizeof(Number);
    if (bytes > pages_.bytes()) pages_.grow(std::max(bytes, pages_.bytes() + pages_.bytes() / 4));
    size_ = std::max(size_, size);
  }
  void push_back(Number value) {
    grow(size_ + 1);
    data()[size_ - 1] = value;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t bytes() const { return size_ * sizeof(Number); }
  [[nodiscard]] Number* data() { return static_cast<Number*>(pages_.data()); }
  [[nodiscard]] const Number* data() const { return static_cast<const Number*>(pages_.data()); }
  Number& operator[](std::size_t i) { return data()[i]; }
  const Number& operator[](std::size_t i) const { return data()[i]; }
  [[nodiscard]] Number* begin() { return data(); }
  [[nodiscard]] Number* end() { return data() + size_; }
  [[nodiscard]] const Number* begin() const { return data(); }
  [[nodiscard]] const Number* end() const { return data() + size_; }

  bool operator==(const BigArray& other) const { return std::ranges::equal(*this, other); }

 private:
  Pages pages_;
  std::size_t size_ = 0;
};

}  // namespace sojourn
