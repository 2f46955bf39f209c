#include "fft/fft.hpp"

#include <fftw3.h>

#include <map>
#include <mutex>
#include <new>

namespace mobiq {
namespace {

// FFTW's planner is not thread-safe; running a plan is.
std::mutex planner_mutex;

// Plans up to this size are cached: making one takes longer than a lattice search with it, and it
// holds little memory.
constexpr std::size_t largest_kept_plan = std::size_t{1} << 16;

fftw_complex* as_complex(double* pairs) { return reinterpret_cast<fftw_complex*>(pairs); }

}  // namespace

void FreeFftMemory::operator()(double* memory) const { fftw_free(memory); }

FftBuffer fft_buffer(std::size_t count) {
  FftBuffer buffer(fftw_alloc_real(count));
  if (!buffer) throw std::bad_alloc();
  return buffer;
}

/// Owns FFTW's plans for one size.
struct RealFft::Plans {
  explicit Plans(std::size_t size) {
    // Planning by estimate looks only at the arrays' alignment.
    const FftBuffer values = fft_buffer(size), spectrum = fft_buffer(size + 2);
    constexpr unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    const auto length = static_cast<int>(size);
    const std::scoped_lock lock(planner_mutex);
    forward = fftw_plan_dft_r2c_1d(length, values.get(), as_complex(spectrum.get()), flags);
    backward = fftw_plan_dft_c2r_1d(length, as_complex(spectrum.get()), values.get(), flags);
  }
  Plans(const Plans&) = delete;
  Plans& operator=(const Plans&) = delete;
  ~Plans() {
    const std::scoped_lock lock(planner_mutex);
    fftw_destroy_plan(forward);
    fftw_destroy_plan(backward);
  }

  fftw_plan forward;
  fftw_plan backward;
};

RealFft::RealFft(std::size_t size) : size_(size) {
  if (size > largest_kept_plan) {
    plans_ = std::make_shared<const Plans>(size);
    return;
  }
  static std::mutex kept_mutex;
  // Never destroyed: the program may have called fftw_cleanup by then.
  static auto& kept = *new std::map<std::size_t, std::shared_ptr<const Plans>>;
  const std::scoped_lock lock(kept_mutex);
  auto& plans = kept[size];
  if (!plans) plans = std::make_shared<const Plans>(size);
  plans_ = plans;
}

void RealFft::forward(double* values, double* spectrum) const {
  fftw_execute_dft_r2c(plans_->forward, values, as_complex(spectrum));
}

void RealFft::backward(double* spectrum, double* values) const {
  fftw_execute_dft_c2r(plans_->backward, as_complex(spectrum), values);
}

}  // namespace mobiq
