// The trade-off between two aims.
#pragma once

#include "tools/planreport/read/choices.h"
#include "tools/planreport/report.h"

const char *axis_name(Aim aim);
// The first aim runs across, and this one up.
Picture draw_curve(const Choices *choices, size_t aim, const Detail *detail);
