#pragma once

#include <string>

namespace sojourn {

/// The bytes that this process can still take without swapping or being killed: the least of what
/// the machine, its control group and its address-space limit leave.
double available_memory();

/// Whether so many more bytes are available. A small amount is granted without looking.
bool fits_in_memory(double bytes);

/// Such as "1.5 GB".
std::string format_bytes(double bytes);

}  // namespace sojourn
