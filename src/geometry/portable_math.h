#pragma once

#include "geometry/primitives.h"

/// Elementary functions from the four basic operations alone, good to about 15 digits. They give the same
/// bits on every system, which those of the standard library do not promise.
namespace crowdtide::portable {

double exp(double x);
/// Minus infinity at 0 and below.
double log(double x);
/// For a base of 0 or more and an exponent above 0.
double pow(double base, double exponent);
/// The cosine and sine of an angle of at most half a turn either way, in radians.
Point direction(double angle);

}  // namespace crowdtide::portable
