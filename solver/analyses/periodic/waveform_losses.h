#pragma once

#include "analyses/periodic/waveforms.h"
#include "formulations/formulation.h"

namespace eddy2d {

/// The mean losses of one region that do not act on the marched field.
struct WaveformLosses {
  double hysteresis = 0;
  double of_loss_angle = 0;
  double in_wire = 0;  ///< beyond that of the march
  double tail = 0;     ///< what the harmonics that were left out may add to those two
};

bool has_waveform_losses(const Region& region);

WaveformLosses waveform_losses(const Formulation& formulation, const Discretisation& discretisation,
                               const Waveforms& waveforms, int region);

}  // namespace eddy2d
