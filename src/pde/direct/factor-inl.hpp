// Sparse Cholesky on a network. A pivot is the sum of the conductances left at its node, after
// Grassmann, Taksar and Heyman (Operations Research 33, 1985). Nothing is subtracted, so the factor
// is right to rounding at any contrast. Negative conductances give the usual factor.
#if defined(MOBIQ_PDE_FACTOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MOBIQ_PDE_FACTOR_INL
#undef MOBIQ_PDE_FACTOR_INL
#else
#define MOBIQ_PDE_FACTOR_INL
#endif

#include "pde/direct/elimination.hpp"
#include "pde/solver/network-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace mobiq::HWY_NAMESPACE {

/// The numerical factorisation for one `Elimination`, with a sample in each lane. The diagonal of
/// a panel's square has one over each pivot.
class Factor {
 public:
  /// `plan` must outlive this.
  explicit Factor(const pde::Elimination& plan)
      : plan_(plan), entries_(plan.entries), taps_(plan.taps) {}

  const Vec* entries() const { return entries_.data(); }
  /// The caller sets those of the terminals.
  Vec* taps() const { return taps_.data(); }

  void compute(const Vec* conductances);

 private:
  const pde::Elimination& plan_;
  Vectors entries_, taps_;
};

}  // namespace mobiq::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
