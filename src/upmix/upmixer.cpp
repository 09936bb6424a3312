#include "upmix/upmixer.hpp"

#include "base/error.hpp"
#include "config.hpp"

namespace encircle {

std::unique_ptr<Upmixer> make_upmixer(const UpmixPlan& plan) {
    switch (plan.settings.method) {
    case Method::covariance:
        return make_covariance(plan);
    case Method::kraft:
#if ENCIRCLE_KRAFT
        return make_kraft(plan);
#else
        throw Error("this build leaves out Kraft's methods; choose another upmix.method");
#endif
    case Method::none:
        break;
    }
    return make_plain_stereo(plan, 0);
}

} // namespace encircle
