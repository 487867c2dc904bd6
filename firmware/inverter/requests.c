/* The two levels are those of a Seplos V2 board, and the monthly full charge is Pylontech's. */
#include "firmware/inverter/requests.h"

#include "firmware/inverter/summary.h"

#define NOW_FROM_PERMILLE   50
#define NOW_UNTIL_PERMILLE  100
#define SOON_FROM_PERMILLE  90
#define SOON_UNTIL_PERMILLE 130
#define FULL_PERMILLE       970
#define FULL_EVERY_S        (30U * 86400U)

void requests_follow(struct requests *requests, int32_t soc_permille, uint32_t elapsed_s)
{
    requests->now = soc_permille <= (requests->now ? NOW_UNTIL_PERMILLE : NOW_FROM_PERMILLE);
    requests->soon = !requests->now &&
                     soc_permille <= (requests->soon ? SOON_UNTIL_PERMILLE : SOON_FROM_PERMILLE);
    requests->unfilled_s = soc_permille >= FULL_PERMILLE ? 0 : requests->unfilled_s + elapsed_s;
}

uint32_t requests_of(const struct requests *requests)
{
    return (requests->now ? REQUEST_CHARGE_NOW : 0U) | (requests->soon ? REQUEST_CHARGE_SOON : 0U) |
           (requests->unfilled_s >= FULL_EVERY_S ? REQUEST_FULL_CHARGE : 0U);
}
