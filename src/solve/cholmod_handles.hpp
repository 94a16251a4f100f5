#pragma once

#include <cholmod.h>

#include <memory>
#include <new>
#include <stdexcept>
#include <string>

namespace marzipan::solve {

// CHOLMOD's settings and workspace. It must outlive whatever it owns.
class Cholmod {
 public:
  Cholmod() {
    cholmod_start(&common_);
    common_.print = 0;
  }
  ~Cholmod() { cholmod_finish(&common_); }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;

  struct Release {
    cholmod_common* common;
    void operator()(cholmod_factor* factor) const { cholmod_free_factor(&factor, common); }
    void operator()(cholmod_sparse* matrix) const { cholmod_free_sparse(&matrix, common); }
    void operator()(cholmod_dense* matrix) const { cholmod_free_dense(&matrix, common); }
  };
  template <class Object>
  using Owner = std::unique_ptr<Object, Release>;

  // Takes what a call returned, and throws if that call failed.
  template <class Object>
  Owner<Object> own(Object* object) {
    Owner<Object> owner(object, Release{&common_});
    check();
    return owner;
  }

  void check() const {
    if (common_.status == CHOLMOD_OUT_OF_MEMORY || common_.status == CHOLMOD_TOO_LARGE) {
      throw std::bad_alloc();
    }
    if (common_.status < CHOLMOD_OK) {
      throw std::runtime_error("CHOLMOD failed with status " + std::to_string(common_.status));
    }
  }

  cholmod_common* get() { return &common_; }
  cholmod_common* operator->() { return &common_; }

 private:
  cholmod_common common_{};
};

}  // namespace marzipan::solve
