#pragma once

namespace marzipan::study {

// How many times longer this machine takes than the one on which the tasks' seconds were measured.
// It times a small fit, in a few hundredths of a second. For estimates alone: no result depends on
// it.
double machine_slowness();

}  // namespace marzipan::study
