// Policies written against release 1.0 include the fixed paths by this name.
#pragma once

#include "wdmsweep/fixed_paths.hpp"
