/* Thinned from the curve of models/cells/lfp-280ah.json, which credits its source. */
#include "firmware/gauge/ocv.h"

#include "firmware/core/bits.h"

static const struct {
    int16_t mv;
    int16_t soc_permille;
} curve[] = {
    {2500, 0},   {2820, 10},  {3050, 30},  {3156, 50},  {3200, 70},  {3217, 130}, {3255, 200},
    {3274, 250}, {3285, 300}, {3294, 400}, {3304, 550}, {3311, 600}, {3325, 650}, {3334, 700},
    {3340, 800}, {3346, 900}, {3352, 950}, {3362, 970}, {3380, 980}, {3420, 990}, {3650, 1000},
};

int32_t ocv_soc_permille(int32_t cell_decimv)
{
    size_t upper = 1;
    while (upper < LENGTH(curve) - 1 && curve[upper].mv * 10 < cell_decimv) {
        upper++;
    }
    const int32_t width_decimv = (curve[upper].mv - curve[upper - 1].mv) * 10;
    const int32_t along_decimv = clamp(cell_decimv - curve[upper - 1].mv * 10, 0, width_decimv);
    const int32_t rise_permille = curve[upper].soc_permille - curve[upper - 1].soc_permille;
    return curve[upper - 1].soc_permille + rise_permille * along_decimv / width_decimv;
}
