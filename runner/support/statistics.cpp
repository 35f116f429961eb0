#include "support/statistics.hpp"

#include <boost/math/distributions/students_t.hpp>

namespace wdmsweep {

double Estimate::half_width() const {
  if (count_ < 2) return std::nan("");
  const auto count = static_cast<double>(count_);
  return quantile(boost::math::students_t(count - 1), 0.975) *
         std::sqrt(squares_ / (count - 1) / count);
}

}  // namespace wdmsweep
