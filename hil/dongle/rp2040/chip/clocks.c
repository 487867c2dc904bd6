/* From the ring oscillator to 125 MHz for the core and 48 MHz for USB, off a 12 MHz crystal. */
#include "hil/dongle/rp2040/chip/start.h"

#define CLK_REF_CTRL     (CLOCKS + 0x30)
#define CLK_REF_SELECTED (CLOCKS + 0x38)
#define CLK_SYS_CTRL     (CLOCKS + 0x3C)
#define CLK_SYS_SELECTED (CLOCKS + 0x44)
#define CLK_USB_CTRL     (CLOCKS + 0x54)
#define CLK_RESUS_CTRL   (CLOCKS + 0x78)
#define XOSC_CTRL        (XOSC + 0x00)
#define XOSC_STATUS      (XOSC + 0x04)
#define XOSC_STARTUP     (XOSC + 0x0C)
#define WATCHDOG_TICK    (WATCHDOG + 0x2C)

#define CRYSTAL_MHZ     12U
#define XOSC_ON         0xFABAA0U
#define XOSC_WAIT_6_MS  282U
#define READY           BIT(31)
#define REF_FROM_XOSC   2U
#define SYS_FROM_PLL    1U
#define CLK_USB_ENABLE  BIT(11)
#define TICK_ENABLE     BIT(9)
#define PLL_DOWN        BIT(0)
#define PLL_DIVIDER_OFF BIT(3)
#define PLL_VCO_OFF     BIT(5)

enum { PLL_CS = 0x00, PLL_PWR = 0x04, PLL_FBDIV = 0x08, PLL_PRIM = 0x0C };

static void wait_for(uint32_t address, uint32_t bit)
{
    while ((REG(address) & bit) == 0) {
    }
}

static void start_pll(uint32_t pll, uint32_t vco_mhz, uint32_t first, uint32_t second)
{
    REG(pll + PLL_CS) = 1;
    REG(pll + PLL_FBDIV) = vco_mhz / CRYSTAL_MHZ;
    REG_CLEAR(pll + PLL_PWR) = PLL_DOWN | PLL_VCO_OFF;
    wait_for(pll + PLL_CS, READY);
    REG(pll + PLL_PRIM) = first << 16 | second << 12;
    REG_CLEAR(pll + PLL_PWR) = PLL_DIVIDER_OFF;
}

void clocks_start(void)
{
    REG(CLK_RESUS_CTRL) = 0;
    REG(XOSC_STARTUP) = XOSC_WAIT_6_MS;
    REG(XOSC_CTRL) = XOSC_ON;
    wait_for(XOSC_STATUS, READY);

    /* After the boot ROM's USB drive the PLLs are in use, and must not be reset under the core. */
    REG_CLEAR(CLK_SYS_CTRL) = SYS_FROM_PLL;
    wait_for(CLK_SYS_SELECTED, BIT(0));
    REG(CLK_REF_CTRL) = REF_FROM_XOSC;
    wait_for(CLK_REF_SELECTED, BIT(REF_FROM_XOSC));
    REG(CLK_USB_CTRL) = 0;
    blocks_restart(BLOCK_PLL_SYS | BLOCK_PLL_USB);
    start_pll(PLL_SYS, 1500, 6, 2);
    start_pll(PLL_USB, 1200, 5, 5);

    REG(CLK_SYS_CTRL) = 0;
    REG_SET(CLK_SYS_CTRL) = SYS_FROM_PLL;
    wait_for(CLK_SYS_SELECTED, BIT(SYS_FROM_PLL));
    REG(CLK_USB_CTRL) = CLK_USB_ENABLE;
    REG(WATCHDOG_TICK) = TICK_ENABLE | CRYSTAL_MHZ; /* the timer's microsecond */
}
