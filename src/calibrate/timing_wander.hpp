// A server keeps several devices in step by varying their rates. So their timing wanders by up to a
// millisecond or two, even within a sweep.
#pragma once

#include "calibrate/level_search.hpp"
#include "calibrate/measurement.hpp"

namespace encircle {

/// A response with the smooth part of its phase taken from another of the same loudspeaker, so that
/// the two can be averaged. Its magnitude stays.
Taps aligned_with(const Taps& reference, const Taps& response);

/// Each response has the timing of the moment of its sweep. This plays chirps from all channels in
/// quick succession, several times, and moves each response to its median time against the others.
/// The place's unsteadiness is then the largest median deviation from those times.
void retime(PlaceMeasurement& place, Recorder& recorder, const MeasuringSetup& setup,
            const ProbeResult& probed);

} // namespace encircle
