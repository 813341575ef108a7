// Style sheets, in light and dark.
#pragma once

// It has no variables, which programs other than browsers do not know.
extern const char PICTURE_STYLE[];
extern const char PAGE_STYLE[];
extern const char ZOOM_STYLE[];
