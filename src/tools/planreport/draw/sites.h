// Centres on a map, and the sites that serve no group.
#pragma once

#include "tools/planreport/read/sites.h"
#include "view.h"

void draw_center(Canvas *canvas, Point at, double radius, Standing standing, const char *hint);
// Those of the list that are the centre of none of the part's groups.
void draw_idle_sites(Canvas *canvas, const View *view, const Plan *plan, const Part *part,
                     const Standings *standings, const Detail *detail);
// In the lower right corner, if there are sites of more than one look.
void draw_site_legend(Canvas *canvas, const Standings *standings);
