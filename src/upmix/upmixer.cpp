#include "upmix/upmixer.hpp"

#include "base/error.hpp"
#include "config.hpp"
#include "upmix/matrix_stage.hpp"

namespace encircle {

std::unique_ptr<Upmixer> make_upmixer(const UpmixPlan& plan) {
    const double rate = plan.setup.rate;
    switch (plan.settings.method) {
    case Method::covariance:
        return make_covariance(plan);
#if ENCIRCLE_KRAFT
    case Method::kraft:
        return make_kraft(plan);
    case Method::filterbank:
        return make_filterbank(plan);
#else
    case Method::kraft:
    case Method::filterbank:
        throw Error("this build leaves out kraft and filterbank; choose another upmix.method");
#endif
    case Method::passive:
        return make_matrix_stage(plan, make_passive());
    case Method::lms:
        return make_matrix_stage(plan, make_lms(LmsStep::plain, rate));
    case Method::nlms:
        return make_matrix_stage(plan, make_lms(LmsStep::normalised, rate));
    case Method::correlation_lms:
        return make_matrix_stage(plan, make_lms(LmsStep::by_correlation, rate));
    case Method::adaptive_panning:
        return make_matrix_stage(plan, make_adaptive_panning(rate));
    case Method::pca:
        return make_matrix_stage(plan, make_pca(rate));
    case Method::reverb:
        return make_matrix_stage(plan, make_reverb(rate));
    case Method::none:
        break;
    }
    return make_plain_stereo(plan, 0);
}

} // namespace encircle
