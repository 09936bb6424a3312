#include "base/error.hpp"
#include "base/handle.hpp"
#include "base/text.hpp"
#include "hrtf/head.hpp"

#include <mysofa.h>

namespace encircle {
namespace {

std::string cause_of(int code) {
    switch (code) {
    case MYSOFA_INVALID_FORMAT:
        return "libmysofa finds its structure invalid; it is damaged, cut short, or has more "
               "measurements than libmysofa takes";
    case MYSOFA_UNSUPPORTED_FORMAT:
        return "it uses a feature of HDF5 that libmysofa lacks; saving it again with a SOFA "
               "toolbox may help";
    case MYSOFA_NO_MEMORY:
        return "it needs more memory than there is";
    case MYSOFA_READ_ERROR:
        return "it is cut short";
    default:
        return code > 0 && code < MYSOFA_INVALID_FORMAT
                   ? system_message(code)
                   : fmt::format("libmysofa refuses it with code {}", code);
    }
}

void check_shape(const MYSOFA_HRTF& sofa) {
    const std::uint64_t count = sofa.M;
    if (sofa.R != 2)
        throw Error("it has {} receivers, where a head has two ears", sofa.R);
    if (sofa.DataIR.elements == 0 || sofa.DataSamplingRate.elements == 0)
        throw Error(
            "it holds no impulse responses; it should follow the SimpleFreeFieldHRIR convention");
    if (sofa.DataIR.elements != count * 2 * sofa.N || sofa.SourcePosition.elements != count * 3)
        throw Error("it does not give one source position and one pair of responses for each "
                    "measurement, as the SimpleFreeFieldHRIR convention does");
    if (const auto delays = sofa.DataDelay.elements;
        delays != 0 && delays != 2 && delays != count * 2)
        throw Error("its Data.Delay has {} values, for {} measurements of two ears", delays, count);
}

} // namespace

// The first receiver is the left ear, even in the many files whose ReceiverPosition says otherwise.
Head read_sofa(const std::filesystem::path& file) {
    int code = 0;
    const Handle<MYSOFA_HRTF, mysofa_free> sofa(mysofa_load(file.c_str(), &code));
    if (!sofa || code != MYSOFA_OK)
        throw Error("{}", cause_of(code));
    check_shape(*sofa);
    mysofa_tospherical(sofa.get());

    Head head{sofa->DataSamplingRate.values[0], {}};
    const std::size_t taps = sofa->N;
    for (std::size_t index = 0; index < sofa->M; ++index) {
        const float* position = sofa->SourcePosition.values + 3 * index;
        const float* left = sofa->DataIR.values + 2 * index * taps;
        auto& measurement = head.measurements.emplace_back(
            Head::Measurement{{position[0], position[1]},
                              position[2],
                              {{left, left + taps}, {left + taps, left + 2 * taps}}});
        if (sofa->DataDelay.elements > 0) {
            const float* delays =
                sofa->DataDelay.values + (sofa->DataDelay.elements > 2 ? 2 * index : 0);
            measurement.left_delay = delays[0];
            measurement.right_delay = delays[1];
        }
    }
    return head;
}

} // namespace encircle
