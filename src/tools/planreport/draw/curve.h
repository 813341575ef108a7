// The trade-off between two aims.
#pragma once

#include "tools/planreport/read/choices.h"
#include "tools/planreport/report.h"

// The first aim runs across, and this one up.
Picture draw_curve(const Choices *choices, size_t aim, const Detail *detail);
